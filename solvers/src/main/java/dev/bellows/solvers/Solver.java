package dev.bellows.solvers;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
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
   */
  default SolverResult solveAndLift(
      Kernel kernel, SolverOptions options, SolverListener listener, BooleanSupplier cancelled) {
    Solution ofKernel =
        solve(
            kernel.graph(),
            options.withoutInitialSolution(),
            better ->
                listener.onProgress(
                    kernel.offset() + better.weight(), SolverResult.liftedBound(kernel, better)),
            cancelled);
    SolverResult result = SolverResult.lifted(kernel, ofKernel, name());
    return options
        .initialSolution()
        .map(set -> result.orHeavier(kernel.original(), set))
        .orElse(result);
  }
}
