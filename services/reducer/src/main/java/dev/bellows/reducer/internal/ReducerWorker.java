package dev.bellows.reducer.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.StopReason;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.job.Indexer;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.job.ReducerSettings;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.setup.SetupCheck;
import dev.bellows.messaging.internal.snapshot.ReducerMeters;
import dev.bellows.messaging.internal.submission.Ledger;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.messaging.internal.worker.JobHandler;
import dev.bellows.messaging.internal.worker.JobLoop;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.internal.worker.Workers;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TimeDivision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/** Takes jobs from {@code graphs}, reduces them, and writes the result to {@code kernels}. */
public final class ReducerWorker implements JobHandler<Job> {
  private static final List<Topic<?>> RESULTS = List.of(Topic.SNAPSHOTS, Topic.KERNELS);

  private final Bus bus;
  private final KeyedLog log;
  private final ReducerMeters meters;
  private final ProvisionalSets sets;

  private ReducerWorker(Bus bus) throws IOException {
    this.bus = bus;
    log = new KeyedLog(bus, RESULTS);
    meters = new ReducerMeters(bus.meters());
    try {
      sets = new ProvisionalSets(bus);
    } catch (IOException | RuntimeException e) {
      log.close();
      throw e;
    }
  }

  /** Starts a worker, which runs one job at a time until it is closed. */
  public static Worker start(Bus bus) throws IOException {
    SetupCheck.require(bus, Role.REDUCER);
    return Workers.start(
        parts -> {
          parts.add(JobLoop.start(bus, Topic.GRAPHS, Role.REDUCER, new ReducerWorker(bus)));
          parts.add(Indexer.start(bus));
        });
  }

  @Override
  public void handle(Job job, Attempt attempt) throws IOException {
    if (!job.getJob().equals(attempt.job())) {
      throw new BadInputException("the key of a job must be its id, " + job.getJob());
    }
    ReducerOptions options = ReducerSettings.of(job.getSettings());
    if (attempt.number() == 1) {
      // A duplicate that goes unnoticed here is found before anything is published.
      log.keepUp(job.getJob(), RESULTS);
    } else {
      log.catchUp();
    }
    Ledger<KernelRecord> kernels = Ledger.ofKernels(log, Topic.KERNELS, Submission.of(job));
    if (kernels.best().isPresent()) {
      // A duplicate, or the last worker died between publishing and committing.

      kernels.mend();
      return;
    }
    Ledger<KernelRecord> snapshots = Ledger.ofKernels(log, Topic.SNAPSHOTS, Submission.of(job));
    Checkpoint checkpoint = Checkpoint.load(bus, snapshots, job.getJob()).orElse(null);
    try (ReductionReporter reporter =
        new ReductionReporter(
            job,
            attempt,
            new KernelPublisher(bus, snapshots, kernels, job, attempt),
            checkpoint,
            meters)) {
      reporter.started();
      Graph graph =
          checkpoint == null
              ? new Payloads(bus, job.getJob()).read(job.getGraph())
              : checkpoint.kernel().graph();
      if (checkpoint == null) {
        // Bad ids or a bad unit would otherwise come to light only when the result is fetched.
        var unused = JobInputs.describe(bus, job, graph);
      }
      ProvisionalSets.OfJob ofJob =
          sets.of(job, attempt, checkpoint == null ? graph : checkpoint.kernel().original());
      reporter.publishSetsTo(ofJob);
      Long maxCycles = job.getSettings().getMaxCycles();
      if (maxCycles != null) {
        options = options.withMaxCycles(Math.max(0, maxCycles - reporter.cyclesBefore()));
      }
      TimeDivision.Handover handover =
          reduce(graph, options, job.getSettings(), reporter, attempt, ofJob::isGoalMet);
      if (attempt.isHandingOver()) {
        reporter.handOver(handover.reduction(), handover.work());
      }
      attempt.requireActive();
      reporter.finished(handover.reduction(), handover.work());
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  @Override
  public void close() {
    sets.close();
    log.close();
  }

  private static TimeDivision.Handover reduce(
      Graph graph,
      ReducerOptions options,
      JobSettings settings,
      ReductionReporter reporter,
      Attempt attempt,
      BooleanSupplier goalMet) {
    if (settings.getCertificateLimit() != null && settings.getSolveMode() == SolveMode.BRIDGE) {
      // A trace holds no steps of a proof, so the bridge starts from the graph, with all the time.
      Kernel whole = Kernel.unreduced(graph);
      StopReason reason = whole.graph().vertexCount() == 0 ? StopReason.EMPTY : StopReason.STALLED;
      return new TimeDivision.Handover(
          new Reduction(whole, 0, Duration.ZERO, reason, List.of()), 0);
    }
    return division(settings, reporter, attempt.elapsed())
        .handOver(
            Objects.requireNonNullElse(settings.getSolver(), Solvers.byDefault().name()),
            graph,
            options,
            reporter,
            () -> attempt.shouldStop(ControlAction.FINISH) || goalMet.getAsBoolean());
  }

  /**
   * Returns what is left for reducing, after earlier attempts and the time {@code spent} by this
   * one.
   */
  private static TimeDivision division(
      JobSettings settings, ReductionReporter reporter, Duration spent) {
    Double work = settings.getWorkLimit();
    // Nothing that the reducer is told in a job that is to repeat may hang on the clock.
    boolean timed = work == null || JobLimits.time(settings).isPresent();
    Duration limit = Duration.ofMillis(settings.getTimeLimitMillis());
    Long asked = settings.getReduceTimeMillis();
    Duration usual =
        switch (settings.getSolveMode()) {
          case BRIDGE -> null;
          // Nobody goes on reducing after the handover, and outside solvers have the snapshots.
          case EXTERNAL_ONLY -> timed ? Solvers.reduceShare(limit).minus(spent) : limit;
          case KERNEL_ONLY -> limit;
        };
    Duration reduceTime = asked == null ? usual : Duration.ofMillis(asked).minus(spent);
    TimeDivision time =
        TimeDivision.of(timed ? limit : null, reduceTime)
            .after(spent)
            .resumedAfter(reporter.timeBefore());
    if (work == null) {
      return time;
    }
    // A division lets reducing have all of the work if it has a reduce time, and otherwise half.
    boolean half = asked == null && settings.getSolveMode() == SolveMode.EXTERNAL_ONLY;
    return time.withWorkLimit(half ? work / 2 : work)
        .afterWork(reporter.workBefore() * (reduceTime == null ? 2 : 1));
  }
}
