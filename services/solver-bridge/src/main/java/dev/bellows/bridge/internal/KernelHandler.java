package dev.bellows.bridge.internal;

import dev.bellows.core.Kernel;
import dev.bellows.messaging.internal.job.Seeds;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.messaging.internal.worker.JobHandler;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.ExternalSolvers;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.SolverResult;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TimeDivision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Objects;

/** Sees a final kernel through to the end of its job. */
final class KernelHandler implements JobHandler<KernelRecord> {
  private final Bus bus;
  private final ExternalSolvers solvers;
  private final SolutionLedger ledger;

  KernelHandler(Bus bus, ExternalSolvers solvers, SolutionLedger ledger) {
    this.bus = bus;
    this.solvers = solvers;
    this.ledger = ledger;
  }

  @Override
  public void handle(KernelRecord record, Attempt attempt) throws IOException {
    SolveMode mode = record.getSubmission().getSettings().getSolveMode();
    if (mode == SolveMode.KERNEL_ONLY
        || awaitsAnswers(record)
        || ledger.hasEnded(record.getJob())) {
      return;
    }
    try (SolvingReporter reporter = new SolvingReporter(record, attempt)) {
      solve(record, attempt, reporter);
    }
  }

  /**
   * Returns whether the job is one for the {@link ExternalJobTimer}. An empty kernel needs no
   * answer.
   */
  static boolean awaitsAnswers(KernelRecord record) {
    return record.getSubmission().getSettings().getSolveMode() == SolveMode.EXTERNAL_ONLY
        && record.getGraph().getVertices() > 0;
  }

  private void solve(KernelRecord record, Attempt attempt, SolvingReporter reporter)
      throws IOException {
    JobSettings settings = record.getSubmission().getSettings();
    String usual = Solvers.byDefault().name();
    String name = Objects.requireNonNullElse(settings.getSolver(), usual);
    Solver solver =
        settings.getFallback() ? solvers.withFallback(name, reporter::failed) : solvers.named(name);
    Kernel kernel = Kernels.read(bus, record);
    SolverResult result;
    try {
      result =
          solver.solveAndLift(
              kernel,
              options(settings, reporter),
              reporter,
              () -> attempt.shouldStop(ControlAction.STOP));
    } catch (UncheckedIOException e) {
      attempt.requireActive();
      reporter.failed(String.valueOf(e.getMessage()));
      throw e;
    }
    attempt.requireActive();

    LiftedSolution lifted =
        LiftedSolution.fromSolver(
            record, kernel.original(), result, reporter.failure() == null ? name : usual);
    lifted
        .record()
        .setComplete(true)
        .setSolverFailure(reporter.failure())
        .setElapsedMillis(reporter.elapsedMillis())
        .setWorker(attempt.worker());
    ledger.offer(lifted);
  }

  static Duration timeLeft(JobSettings settings, long elapsedMillis) {
    long left =
        TimeDivision.of(Duration.ofMillis(settings.getTimeLimitMillis()), null)
            .after(Duration.ofMillis(elapsedMillis))
            .solveTime()
            .toMillis();
    return Duration.ofMillis(
        Math.min(left, Objects.requireNonNullElse(settings.getSolveTimeMillis(), left)));
  }

  private static SolverOptions options(JobSettings settings, SolvingReporter reporter) {
    SolverOptions options =
        SolverOptions.defaults().withTimeLimit(timeLeft(settings, reporter.elapsedMillis()));
    if (settings.getSeed() != null) {
      options = options.withSeed(Seeds.parse(settings.getSeed()));
    }
    return settings.getThreads() == null ? options : options.withThreads(settings.getThreads());
  }
}
