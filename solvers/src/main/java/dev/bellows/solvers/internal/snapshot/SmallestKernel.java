package dev.bellows.solvers.internal.snapshot;

import dev.bellows.core.Kernel;

/**
 * The smallest graph that a solver has reached by reductions alone, so that each of its sets lifts.
 * Any thread may ask, also after the solver has ended.
 */
public interface SmallestKernel {
  /** Never grows. */
  int vertices();

  /** Returns the cycles that the solver has run. */
  long cycles();

  /**
   * Copies the kernel, which has at most {@link #vertices}, and may wait for a reducer's slice to
   * end. Its original is the graph of the kernel that the solver was given, or else that one's
   * original.
   */
  Kernel snapshot();
}
