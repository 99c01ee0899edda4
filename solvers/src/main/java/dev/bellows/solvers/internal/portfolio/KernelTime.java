package dev.bellows.solvers.internal.portfolio;

import java.time.Duration;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.function.BooleanSupplier;

/** The time that reducers are owed for the sake of published kernels, beyond what a proof gains. */
final class KernelTime {
  private static final double PART = 0.25;

  /** Most proofs come early, and the longer none comes, the more a kernel is worth. */
  private static final double GRACE_SECONDS = 10;

  /** The part that makes up for those seconds afterwards. */
  private static final double CATCH_UP_PART = 0.4;

  private final long started;
  private final DoubleAdder seconds = new DoubleAdder();
  private final int threads;
  private final BooleanSupplier proofInReach;

  /**
   * @param elapsed the time that the job has had before the solver
   */
  KernelTime(Duration elapsed, int threads, BooleanSupplier proofInReach) {
    started = System.nanoTime() - elapsed.toNanos();
    this.threads = threads;
    this.proofInReach = proofInReach;
  }

  void spend(double threadSeconds) {
    seconds.add(threadSeconds);
  }

  boolean isOwed() {
    double elapsed = (System.nanoTime() - started) / 1e9;
    double owed = Math.min(PART * elapsed, CATCH_UP_PART * (elapsed - GRACE_SECONDS));
    return seconds.sum() < threads * owed && !proofInReach.getAsBoolean();
  }

  /** Returns the threads on which one reducer keeps up with that. */
  int width() {
    return (int) Math.ceil(CATCH_UP_PART * threads);
  }
}
