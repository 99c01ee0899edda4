package dev.bellows.solvers;

/** Follows the best weight and the bound, both in terms of the original graph. */
@FunctionalInterface
public interface SolverListener {
  /** Is called on the thread that solves, when the weight has risen or the bound has fallen. */
  void onProgress(long weight, long upperBound);
}
