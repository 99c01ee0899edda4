package dev.bellows.bridge.internal;

import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.solvers.SolverListener;
import dev.bellows.solvers.SolverResult;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes the best set now and then while a solver works, so that a successor can go on from it,
 * and at its end.
 */
final class SetPublisher implements SolverListener {
  private static final Logger LOG = LoggerFactory.getLogger(SetPublisher.class);
  private static final Duration LEAST_INTERVAL = Duration.ofSeconds(2);

  /** Lifting and writing take a core from the search, which then gets this many times as long. */
  private static final int WORK_PER_SET = 50;

  private final KernelRecord kernel;
  private final Graph original;
  private final Attempt attempt;
  private final SolutionLedger ledger;
  private final SolvingReporter reporter;
  private final Supplier<String> solver;
  private final Duration interval;
  private Duration due;

  SetPublisher(
      KernelRecord kernel,
      Graph original,
      Attempt attempt,
      SolutionLedger ledger,
      SolvingReporter reporter,
      Supplier<String> solver) {
    this.kernel = kernel;
    this.original = original;
    this.attempt = attempt;
    this.ledger = ledger;
    this.reporter = reporter;
    this.solver = solver;
    Long asked = kernel.getSubmission().getSettings().getSnapshotIntervalMillis();
    interval =
        asked == null || asked < LEAST_INTERVAL.toMillis()
            ? LEAST_INTERVAL
            : Duration.ofMillis(asked);
    due = attempt.elapsed().plus(interval);
  }

  @Override
  public void onProgress(long weight, long upperBound) {
    reporter.onProgress(weight, upperBound);
  }

  @Override
  public void onPause(long weight, Supplier<SolverResult> best) {
    Duration started = attempt.elapsed();
    if (started.compareTo(due) < 0
        || ledger.known().filter(known -> known.weight() >= weight).isPresent()
        || attempt.shouldStop(ControlAction.STOP)) {
      return;
    }
    try {
      publish(best.get(), false);
      attempt.madeProgress();
    } catch (IOException e) {
      // The search goes on, and its end is published or tried again.
      LOG.warn("Job {} goes on without publishing its set: {}", attempt.job(), e.getMessage());
    }
    due =
        attempt
            .elapsed()
            .plus(
                Collections.max(
                    List.of(
                        interval, attempt.elapsed().minus(started).multipliedBy(WORK_PER_SET))));
  }

  void publish(SolverResult result, boolean complete) throws IOException {
    LiftedSolution lifted = LiftedSolution.fromSolver(kernel, original, result, solver.get());
    lifted
        .record()
        .setComplete(complete)
        .setSolverFailure(reporter.failure())
        .setElapsedMillis(reporter.elapsedMillis())
        .setWorker(attempt.worker());
    ledger.offer(lifted);
  }
}
