package dev.bellows.solvers.internal.snapshot;

import dev.bellows.solvers.SolverListener;
import java.time.Duration;
import java.util.Optional;

/** A listener that also wants the kernels which a solver reaches as it goes on reducing. */
public interface KernelListener extends SolverListener {
  /**
   * Is called once, on the thread that solves and before any other call, by solvers that reduce.
   */
  void onReducing(SmallestKernel smallest);

  /**
   * Returns the time that the job has had, if it was handed over early. The solver then spends time
   * on kernels that brings it no nearer to a proof.
   */
  Optional<Duration> earlyHandover();

  /** Is called on the thread that solves, several times a second, with the solver's work so far. */
  default void onWork(double work) {}
}
