package dev.bellows.solvers.internal.snapshot;

import dev.bellows.solvers.SolverListener;

/**
 * A listener that also wants the kernels which a solver reaches as it goes on reducing. The solver
 * then gives its reducer more time.
 */
public interface KernelListener extends SolverListener {
  /**
   * Is called once, on the thread that solves and before any other call, by solvers that reduce.
   */
  void onReducing(SmallestKernel smallest);
}
