package dev.bellows.bridge.internal;

import dev.bellows.messaging.internal.solution.SolutionBounds;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import java.io.IOException;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.IntSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Sends progress events on a timer, because a solver calls back only when it has news. */
final class SolvingReporter implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SolvingReporter.class);
  private static final long INTERVAL_MILLIS = 250;

  /** Most small kernels are solved by then, and need no event. */
  private static final long FIRST_MILLIS = 50;

  private final KernelRecord kernel;
  private final Attempt attempt;
  private final long solvedMillis;
  private final double workBefore;
  private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
  private volatile ReductionState reduction;
  private volatile double solverWork;
  private volatile @Nullable String failure;
  private volatile @Nullable String engine;
  private volatile IntSupplier bridges = () -> 1;

  /** Written by the thread that solves alone. */
  private volatile @Nullable SolutionBounds best;

  /** Goes on from the {@code last} event of an earlier bridge, if there is one. */
  SolvingReporter(KernelRecord kernel, Attempt attempt, @Nullable ProgressEvent last) {
    solvedMillis =
        last == null
            ? 0
            : Math.max(0, last.getElapsedMillis() - kernel.getReduction().getElapsedMillis());
    workBefore =
        last == null || last.getWork() == null ? KernelHandler.reducerWork(kernel) : last.getWork();
    this.kernel = kernel;
    this.attempt = attempt;
    reduction = kernel.getReduction();
    var unused =
        timer.scheduleWithFixedDelay(
            this::report, FIRST_MILLIS, INTERVAL_MILLIS, TimeUnit.MILLISECONDS);
  }

  /**
   * Returns the part of the job's time limit that is used, which leaves out waiting for a worker.
   */
  long elapsedMillis() {
    return kernel.getReduction().getElapsedMillis() + solvedMillis + attempt.elapsed().toMillis();
  }

  /**
   * Returns the work of the job so far: the reducer's, that of earlier bridges, and the solver's as
   * last counted.
   */
  double work() {
    return workBefore + solverWork;
  }

  void onWork(double ofSolver) {
    solverWork = ofSolver;
  }

  void onProgress(long weight, long upperBound) {
    SolutionBounds news = new SolutionBounds(weight, upperBound, null, false);
    SolutionBounds before = best;
    // The solver that takes over from a failed program starts from nothing.
    best = before == null ? news : before.with(news);
  }

  void onEngine(String name) {
    engine = name;
  }

  /** Returns the state of the smallest kernel that is published. */
  ReductionState reduction() {
    return reduction;
  }

  /** Takes the state of a published kernel. For one thread at a time. */
  void reached(ReductionState published) {
    if (published.getVertices() < reduction.getVertices()) {
      reduction = published;
    }
  }

  void countBridgesBy(IntSupplier count) {
    bridges = count;
  }

  /** Reports at once, and in every later event, why an external program gave no set. */
  void failed(String reason) {
    failure = reason;
    report();
  }

  @Nullable String failure() {
    return failure;
  }

  private synchronized void report() {
    SolutionBounds now = best;
    try {
      attempt.report(
          ProgressEvent.newBuilder()
              .setName(kernel.getSubmission().getName())
              .setPhase(JobPhase.SOLVING)
              .setElapsedMillis(elapsedMillis())
              .setReduction(reduction)
              .setWork(work())
              .setSolverFailure(failure)
              .setEngine(engine)
              .setBridges(bridges.getAsInt())
              .setWeight(now == null ? null : now.weight())
              .setUpperBound(now == null ? null : now.upperBound()));
    } catch (IOException e) {
      LOG.warn("No progress event for job {}: {}", attempt.job(), e.getMessage());
    }
  }

  @Override
  public void close() {
    timer.shutdown();
  }
}
