package dev.bellows.solvers;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Gate;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Finds a heavy independent set, and a bound on the heaviest. Instances hold no state. */
public interface Solver {
  /** Returns the name that {@link Solvers#named} knows this solver by. */
  String name();

  /**
   * Returns the best solution found once it is proved optimal, the time limit is over, or the
   * search is cancelled. There is always one, however short the time.
   *
   * @param onImprovement is called on the calling thread with ever heavier solutions; quick
   *     successions are reported as one
   * @param cancelled is polled often, from any thread
   */
  Solution solve(
      Graph graph,
      SolverOptions options,
      Consumer<Solution> onImprovement,
      BooleanSupplier cancelled);

  /** Solves without reports or cancellation. */
  default Solution solve(Graph graph, SolverOptions options) {
    return solve(graph, options, solution -> {}, () -> false);
  }

  /**
   * Solves a kernel, and returns a solution of its original graph.
   *
   * @param cancelled is polled often, from any thread
   * @throws IllegalStateException if {@link #solve} gives a set that is dependent or has another
   *     weight than it states, or a bound that a set disproves
   */
  default SolverResult solveAndLift(
      Kernel kernel, SolverOptions options, SolverListener listener, BooleanSupplier cancelled) {
    BitSet initial = Gate.initial(kernel.original(), options);
    long known = kernel.original().weightOf(initial);
    String prover = kernel.graph().vertexCount() == 0 ? EngineName.REDUCER.label() : name();
    AtomicBoolean enough = new AtomicBoolean();
    Solution ofKernel =
        solve(
            kernel.graph(),
            options.forSubproblem(),
            better -> {
              long bound = SolverResult.liftedBound(kernel, better);
              Gate.check(kernel.graph(), better, name());
              Gate.requireBound(known, bound, prover);
              listener.onProgress(kernel.offset() + better.weight(), bound);
              if (options.stopCondition().isMet(kernel.offset() + better.weight(), bound)) {
                enough.set(true);
              }
            },
            () -> enough.get() || cancelled.getAsBoolean());
    Gate.check(kernel.graph(), ofKernel, name());
    return SolverResult.lifted(kernel, ofKernel, initial, prover);
  }
}
