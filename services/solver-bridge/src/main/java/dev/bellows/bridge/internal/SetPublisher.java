package dev.bellows.bridge.internal;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.snapshot.SnapshotSchedule;
import dev.bellows.messaging.internal.solution.CheckedSet;
import dev.bellows.messaging.internal.solution.SolutionLedger;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.EngineCount;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.solvers.EngineStatistics;
import dev.bellows.solvers.Solution;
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
  private final Problem problem;
  private final Thresholds goal;
  private final Attempt attempt;
  private final SolutionLedger ledger;
  private final SolvingReporter reporter;
  private final Supplier<String> solver;

  private Duration due;
  private volatile Duration nextLook = LEAST_INTERVAL;
  private volatile boolean goalMet;

  SetPublisher(
      KernelRecord kernel,
      Problem problem,
      Thresholds goal,
      Attempt attempt,
      SolutionLedger ledger,
      SolvingReporter reporter,
      Supplier<String> solver) {
    this.kernel = kernel;
    this.problem = problem;
    this.goal = goal;
    this.attempt = attempt;
    this.ledger = ledger;
    this.reporter = reporter;
    this.solver = solver;
    due = interval();
    goalMet = ledger.meets(goal);
  }

  /** Returns whether what anybody has published ends the job. It may be asked from any thread. */
  boolean isGoalMet() {
    return goalMet;
  }

  /** Like {@link #isGoalMet}, but now and then it waits to read what is new. */
  boolean lookForGoal() {
    if (Goals.mayEndEarly(goal) && attempt.elapsed().compareTo(nextLook) >= 0) {
      look();
    }
    return goalMet;
  }

  private synchronized void look() {
    nextLook = attempt.elapsed().plus(LEAST_INTERVAL);
    try {
      ledger.catchUp();
      goalMet = ledger.meets(goal);
    } catch (IOException e) {
      LOG.debug("Job {} will look at its sets again: {}", attempt.job(), e.getMessage());
    }
  }

  private Duration interval() {
    return Collections.max(
        List.of(
            LEAST_INTERVAL,
            SnapshotSchedule.interval(kernel.getSubmission().getSettings(), attempt.elapsed())));
  }

  /** Publishes {@code best} if it is time to, and if it is news. */
  synchronized void poll(long weight, long upperBound, Supplier<SolverResult> best) {
    if (lookForGoal()
        || attempt.elapsed().compareTo(due) < 0
        || ledger
            .known()
            .filter(known -> known.weight() >= weight && known.upperBound() <= upperBound)
            .isPresent()
        || attempt.shouldStop(ControlAction.STOP)) {
      return;
    }
    boolean heavier = ledger.known().filter(known -> known.weight() >= weight).isEmpty();
    try {
      publish(check(best.get()));
      if (heavier) {
        attempt.madeProgress();
      }
    } catch (IOException e) {
      // The search goes on, and its end is published or tried again.
      LOG.warn("Job {} goes on without publishing its set: {}", attempt.job(), e.getMessage());
    }
    Graph original = problem.graph();
    Duration forSize =
        WAIT_PER_ELEMENT.multipliedBy(original.vertexCount() + Edges.stored(original));
    due = attempt.elapsed().plus(Collections.max(List.of(interval(), forSize)));
  }

  /** Returns the record of a set on the way. */
  CheckedSet check(SolverResult result) throws IOException {
    return check(result, result.solution(), result.work());
  }

  /** The same for a set and an amount of work that ranking has made of a solver's result. */
  CheckedSet check(SolverResult result, Solution best, double work) throws IOException {
    reporter.onWork(work);
    CheckedSet lifted =
        CheckedSet.of(kernel.getSubmission(), problem, best.vertices(), best.upperBound());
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
        .setComplete(false)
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
