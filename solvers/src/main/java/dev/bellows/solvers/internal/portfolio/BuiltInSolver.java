package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.internal.bound.CliqueCoverBound;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.search.Budget;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** The built-in solvers differ only in the tools that their {@link Portfolio} may use. */
public final class BuiltInSolver implements Solver {
  /** The first bound may take this part of the time limit; it mostly needs far less. */
  private static final double BOUND_SHARE = 0.25;

  private final String name;
  private final Plan plan;

  public BuiltInSolver(String name, Plan plan) {
    this.name = name;
    this.plan = plan;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Solution solve(
      Graph graph,
      SolverOptions options,
      Consumer<Solution> onImprovement,
      BooleanSupplier cancelled) {
    Budget budget = new Budget(options.timeLimit(), cancelled);
    BitSet greedy = Greedy.independentSet(graph);
    long bound = CliqueCoverBound.of(graph, budget.share(BOUND_SHARE));
    Solution first = new Solution(greedy, graph.weightOf(greedy), bound);
    onImprovement.accept(first);
    if (first.optimal() || budget.spent()) {
      return first;
    }
    return new Portfolio(graph, first, plan, budget).run(options, onImprovement);
  }
}
