package dev.bellows.reducer.internal;

import dev.bellows.core.Graph;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.messaging.internal.Attempt;
import dev.bellows.messaging.internal.Bus;
import dev.bellows.messaging.internal.JobHandler;
import dev.bellows.messaging.internal.JobLoop;
import dev.bellows.messaging.internal.Payloads;
import dev.bellows.messaging.internal.Seeds;
import dev.bellows.messaging.internal.Topic;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolveMode;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TimeDivision;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** Takes jobs from {@code graphs}, reduces them, and writes the result to {@code kernels}. */
public final class ReducerWorker implements JobHandler<Job> {
  private final Bus bus;

  private ReducerWorker(Bus bus) {
    this.bus = bus;
  }

  /** Starts a worker, which runs one job at a time until it is closed. */
  public static JobLoop<Job> start(Bus bus) throws IOException {
    return JobLoop.start(bus, Topic.GRAPHS, "reducer", new ReducerWorker(bus));
  }

  @Override
  public void handle(Job job, Attempt attempt) throws IOException {
    ReducerOptions options = options(job.getSettings());
    ReductionReporter reporter =
        new ReductionReporter(job, attempt, new KernelPublisher(bus, job, attempt));
    reporter.started();
    Graph graph = new Payloads(bus, job.getJob()).read(job.getGraph());
    Reduction reduction;
    try {
      reduction = reduce(graph, options, job.getSettings(), reporter, attempt);
    } catch (UncheckedIOException e) {
      throw e.getCause();
    }
    attempt.requireActive();
    reporter.finished(reduction);
  }

  private static Reduction reduce(
      Graph graph,
      ReducerOptions options,
      JobSettings settings,
      ReductionReporter reporter,
      Attempt attempt) {
    BooleanSupplier cancelled = () -> attempt.shouldStop(ControlAction.FINISH);
    long total = settings.getTimeLimitMillis();
    Long asked = settings.getReduceTimeMillis();
    if (asked != null || settings.getSolveMode() == SolveMode.KERNEL_ONLY) {
      Duration limit = leftOf(asked == null ? total : Math.min(asked, total), attempt);
      return Reducer.reduce(graph, options.withTimeLimit(limit), reporter, cancelled);
    }
    Duration left = leftOf(total, attempt);
    ReducerOptions limited = options.withTimeLimit(Solvers.reduceShare(left));
    // A job that says when reducing is to end has overridden the early handover too.
    return settings.getMaxCycles() != null || !settings.getStopOnStall()
        ? Reducer.reduce(graph, limited, reporter, cancelled)
        : TimeDivision.reduce(graph, limited, left, reporter, cancelled);
  }

  private static Duration leftOf(long millis, Attempt attempt) {
    return Duration.ofMillis(Math.max(0, millis - attempt.elapsed().toMillis()));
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
