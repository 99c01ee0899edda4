package dev.bellows.bridge.internal;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.messaging.internal.snapshot.SnapshotSchedule;
import dev.bellows.messaging.internal.solution.CheckedSet;
import dev.bellows.messaging.internal.solution.SolutionLedger;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.EngineCount;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.solvers.EngineStatistics;
import dev.bellows.solvers.SolverResult;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes the best set now and then while a solver works, so that a successor can go on from it,
 * and at its end.
 */
final class SetPublisher {
  private static final Logger LOG = LoggerFactory.getLogger(SetPublisher.class);

  /** However short the interval that a job asks for its snapshots. */
  private static final Duration LEAST_INTERVAL = Duration.ofMillis(500);

  /**
   * The wait for each vertex and edge of the graph, since lifting and checking take a core from the
   * search. Beside busy solvers, a clock would mostly measure the wait for that core.
   */
  private static final Duration WAIT_PER_ELEMENT = Duration.ofNanos(2_000);

  private final KernelRecord kernel;
  private final Graph original;
  private final Attempt attempt;
  private final SolutionLedger ledger;
  private final SolvingReporter reporter;
  private final Supplier<String> solver;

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
    due = interval();
  }

  private Duration interval() {
    return Collections.max(
        List.of(
            LEAST_INTERVAL,
            SnapshotSchedule.interval(kernel.getSubmission().getSettings(), attempt.elapsed())));
  }

  /** Publishes {@code best} if it is time to, and if it is news. */
  void poll(long weight, long upperBound, Supplier<SolverResult> best) {
    if (attempt.elapsed().compareTo(due) < 0
        || ledger
            .known()
            .filter(known -> known.weight() >= weight && known.upperBound() <= upperBound)
            .isPresent()
        || attempt.shouldStop(ControlAction.STOP)) {
      return;
    }
    boolean heavier = ledger.known().filter(known -> known.weight() >= weight).isEmpty();
    try {
      publish(check(best.get(), false));
      if (heavier) {
        attempt.madeProgress();
      }
    } catch (IOException e) {
      // The search goes on, and its end is published or tried again.
      LOG.warn("Job {} goes on without publishing its set: {}", attempt.job(), e.getMessage());
    }
    Duration forSize =
        WAIT_PER_ELEMENT.multipliedBy(original.vertexCount() + Edges.stored(original));
    due = attempt.elapsed().plus(Collections.max(List.of(interval(), forSize)));
  }

  CheckedSet check(SolverResult result, boolean complete) throws IOException {
    reporter.onWork(result.work());
    CheckedSet lifted =
        CheckedSet.of(
            kernel.getSubmission(),
            original,
            result.solution().vertices(),
            result.solution().upperBound());
    lifted
        .record()
        .setKernel(kernel.getKernel())
        .setReduction(kernel.getReduction())
        .setSolver(solver.get())
        .setBoundBy(result.provedBy().orElse(solver.get()))
        .setEngines(result.engines().stream().map(engine -> count(engine, result)).toList())
        .setWork(reporter.work())
        .setThreads(
            Objects.requireNonNullElse(
                kernel.getSubmission().getSettings().getThreads(),
                Runtime.getRuntime().availableProcessors()))
        .setComplete(complete)
        .setSolverFailure(reporter.failure())
        .setElapsedMillis(reporter.elapsedMillis())
        .setWorker(attempt.worker());
    return lifted;
  }

  void publish(CheckedSet set) throws IOException {
    if (!attempt.isSettled()) {
      ledger.offer(set);
    }
  }

  private static EngineCount count(EngineStatistics engine, SolverResult result) {
    return new EngineCount(
        engine.engine(),
        engine.nodes(),
        engine.time().toNanos() / 1_000,
        result.workByEngine().get(engine.engine()));
  }
}
