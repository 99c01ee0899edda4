package dev.bellows.solvers.internal.question;

import dev.bellows.core.Graph;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.internal.graph.Components;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.portfolio.BuiltInSolver;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Statistics;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Solves subgraphs of one graph, component by component. Most components recur from one subgraph to
 * the next, so their optima are kept.
 */
final class Subproblems {
  /** Further optima are not kept once their components have so many vertices in all. */
  private static final long MOST_KEPT_VERTICES = 10_000_000;

  private final BuiltInSolver solver;
  private final SolverOptions options;
  private final Budget budget;
  private final BitSet optimum;
  private final Map<IntList, BitSet> optima = new HashMap<>();
  private long keptVertices;

  /** Takes an optimum of the whole graph, which is one of each component too. */
  Subproblems(
      Graph graph, BitSet optimum, BuiltInSolver solver, SolverOptions options, Budget budget) {
    this.solver = solver;
    this.options = options.forSubproblem();
    this.budget = budget;
    this.optimum = optimum;
    Components.of(graph).forEach(part -> keep(part, part.restrict(optimum)));
  }

  private void keep(InducedGraph part, BitSet set) {
    keptVertices += part.graph().vertexCount();
    if (keptVertices <= MOST_KEPT_VERTICES) {
      optima.put(IntArrayList.wrap(part.members()), set);
    }
  }

  /**
   * Returns the best set above the floor, settled unless the budget has ended.
   *
   * @param rest has the weight 0 where the subgraph lacks a vertex
   */
  Incumbent solve(Graph rest, long floor) {
    Incumbent whole = new Incumbent(rest, new BitSet());
    whole.raiseFloor(floor);
    List<InducedGraph> parts = Components.of(rest);
    BitSet set = new BitSet();
    long bound = 0;
    int last = parts.size() - 1;
    while (last >= 0 && optima.containsKey(IntArrayList.wrap(parts.get(last).members()))) {
      last--;
    }
    for (int i = 1; i <= parts.size(); i++) {
      // The largest new component comes last, when it is known what it has to beat.
      InducedGraph part = parts.get((last + i) % parts.size());
      BitSet known = optima.get(IntArrayList.wrap(part.members()));
      Incumbent one = new Incumbent(part.graph(), known == null ? part.restrict(optimum) : known);
      if (known == null) {
        one.raiseFloor(i == parts.size() ? floor - bound : 0);
        settle(one);
        if (one.optimal()) {
          keep(part, one.vertices());
        }
      }
      bound += known == null ? one.bound() : one.weight();
      part.overwrite(set, one.vertices());
    }
    whole.absorb(set);
    whole.tighten(bound, EngineName.DENSE);
    return whole;
  }

  /**
   * Returns members of the optimum that every set above the floor holds, which in a large graph are
   * nearly all. Some members are each made lighter by the optimum's lead over the floor. If it
   * stays optimal, a set that lacks one of them is behind by that lead. If not, they become fewer.
   */
  BitSet inAllAbove(Graph graph, long floor) {
    long lead = graph.weightOf(optimum) - floor;
    BitSet members = new BitSet();
    optimum.stream().filter(v -> graph.weight(v) > lead).forEach(members::set);
    while (lead > 0 && !members.isEmpty() && !budget.spent()) {
      long[] weights = new long[graph.vertexCount()];
      Arrays.setAll(weights, v -> graph.weight(v) - (members.get(v) ? lead : 0));
      Graph lighter = graph.withWeights(weights);
      Incumbent best = new Incumbent(lighter, optimum);
      settle(best);
      if (best.bound() == lighter.weightOf(optimum)) {
        return members;
      } else if (!best.optimal()) {
        break;
      }
      members.and(best.vertices());
    }
    return new BitSet();
  }

  private void settle(Incumbent part) {
    new QuickSolver(part.graph()).improve(part, budget, () -> false, new Statistics());
    if (!part.settled() && !budget.spent()) {
      var unused = solver.settle(part, options, budget);
    }
  }
}
