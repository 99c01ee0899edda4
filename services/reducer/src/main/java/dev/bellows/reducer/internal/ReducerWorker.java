package dev.bellows.reducer.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.job.Indexer;
import dev.bellows.messaging.internal.job.Seeds;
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
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TimeDivision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;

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
    ReducerOptions options = options(job.getSettings());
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
      reporter.publishSetsTo(
          sets.of(job, attempt, checkpoint == null ? graph : checkpoint.kernel().original()));
      Long maxCycles = job.getSettings().getMaxCycles();
      if (maxCycles != null) {
        options = options.withMaxCycles(Math.max(0, maxCycles - reporter.cyclesBefore()));
      }
      Reduction reduction = reduce(graph, options, job.getSettings(), reporter, attempt);
      if (attempt.isHandingOver()) {
        reporter.handOver(reduction);
      }
      attempt.requireActive();
      reporter.finished(reduction);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
  }

  @Override
  public void close() {
    sets.close();
    log.close();
  }

  private static Reduction reduce(
      Graph graph,
      ReducerOptions options,
      JobSettings settings,
      ReductionReporter reporter,
      Attempt attempt) {
    Duration limit = Duration.ofMillis(settings.getTimeLimitMillis());
    Long asked = settings.getReduceTimeMillis();
    Duration reduceTime = asked == null ? null : Duration.ofMillis(asked).minus(attempt.elapsed());
    Duration usual =
        switch (settings.getSolveMode()) {
          case BRIDGE -> null;
          // Nobody goes on reducing after the handover, and outside solvers have the snapshots.
          case EXTERNAL_ONLY -> Solvers.reduceShare(limit).minus(attempt.elapsed());
          case KERNEL_ONLY -> limit;
        };
    return TimeDivision.of(limit, reduceTime == null ? usual : reduceTime)
        .after(attempt.elapsed())
        .resumedAfter(reporter.timeBefore())
        .reduceFor(
            Objects.requireNonNullElse(settings.getSolver(), Solvers.byDefault().name()),
            graph,
            options,
            reporter,
            () -> attempt.shouldStop(ControlAction.FINISH));
  }

  private static ReducerOptions options(JobSettings settings) {
    ReducerOptions options = ReducerOptions.defaults();
    if (settings.getPreset() != null) {
      options = options.withPreset(settings.getPreset());
    }
    if (settings.getSeed() != null) {
      options = options.withSeed(Seeds.parse(settings.getSeed()));
    }
    if (settings.getThreads() != null) {
      options = options.withThreads(settings.getThreads());
    }
    if (settings.getMaxCycles() != null) {
      options = options.withMaxCycles(settings.getMaxCycles());
    }
    for (Map.Entry<String, Boolean> rule : settings.getRules().entrySet()) {
      options = options.withRule(rule.getKey(), rule.getValue());
    }
    for (Map.Entry<String, String> parameter : settings.getParameters().entrySet()) {
      options = options.withParameter(parameter.getKey(), parameter.getValue());
    }
    return options
        .withStopOnStall(settings.getStopOnStall())
        .withRuleTiming(settings.getRuleTiming());
  }
}
