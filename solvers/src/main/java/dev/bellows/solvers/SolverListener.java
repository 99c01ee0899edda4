package dev.bellows.solvers;

import java.util.function.Supplier;

/** Follows the best weight and the bound, both in terms of the original graph. */
@FunctionalInterface
public interface SolverListener {
  /** Is called on the thread that solves, when the weight has risen or the bound has fallen. */
  void onProgress(long weight, long upperBound);

  /**
   * Is called on the thread that solves, several times a second, by solvers that can hand out their
   * best set while they work.
   *
   * @param weight one that the set reaches
   * @param best lifts the set, which takes time in proportion to the graph. It is valid during this
   *     call.
   */
  default void onPause(long weight, Supplier<SolverResult> best) {}

  /**
   * Is called on the thread that solves, when another engine has come to take most of the time.
   *
   * @param engine its name, as in {@link EngineStatistics}
   */
  default void onEngine(String engine) {}
}
