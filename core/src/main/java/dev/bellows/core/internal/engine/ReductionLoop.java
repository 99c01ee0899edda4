package dev.bellows.core.internal.engine;

import dev.bellows.core.Graph;
import dev.bellows.core.RuleStatistics;
import dev.bellows.core.StopReason;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.settings.Settings;
import java.time.Duration;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** One reduction from start to end: the stop conditions and the reports around a strategy. */
public final class ReductionLoop implements AutoCloseable {
  private static final long REPORT_INTERVAL_NANOS = 100_000_000;

  /** The work between two points at which to pause, in billionths of a unit. */
  private static final long PAUSE_STRIDE = 2_000_000;

  /** Keeps small kernels from being given up after a handful of cycles. */
  private static final int PATIENCE_FLOOR_VERTICES = 200;

  private final Graph input;
  private final Settings settings;
  private final Limits limits;
  private RuleRunner runner;
  private Strategy strategy;

  /** The graph of a second first reduction, while that runs. */
  private @Nullable WorkGraph rival;

  private long droppedWork;
  private Runnable report = () -> {};
  private long workAtPausePoint = -PAUSE_STRIDE;
  private long nextReportNanos = REPORT_INTERVAL_NANOS;
  private boolean cycling;
  private long cycles;
  private long best = Long.MAX_VALUE;
  private long lastGain;

  /** Loads the graph. The time limit counts from here. */
  public ReductionLoop(Graph input, Settings settings, BooleanSupplier cancelled) {
    this.input = input;
    this.settings = settings;
    this.limits = new Limits(settings.timeLimitNanos(), cancelled);
    this.runner = load(input, settings, limits);
    this.strategy =
        settings.localCycles()
            ? new LocalStrategy(runner, this::pulse)
            : new ThesisStrategy(runner, this::pulse);
  }

  private static RuleRunner load(Graph input, Settings settings, Limits limits) {
    WorkGraph graph = WorkGraphs.load(input);
    if (settings.certifies()) {
      graph.logProof();
    }
    long meanWeight = input.totalWeight() / Math.max(1, graph.vertexCount());
    return new RuleRunner(graph, settings, meanWeight, limits::reached);
  }

  /**
   * Reduces, and calls {@code onProgress} at times when {@link #graph} is the best kernel.
   *
   * @param pause ends this call, once the first reduction is done, so that another can go on; null
   *     if there are no pauses
   * @return why reducing has ended for good, or null after a pause
   */
  public @Nullable StopReason run(
      int threads, Runnable onProgress, @Nullable BooleanSupplier pause) {
    report = onProgress;
    strategy.useThreads(threads);
    if (!cycling && !limits.reached()) {
      strategy.reduceFirst();
      if (!limits.reached() && strategy.sparesInVain()) {
        startOverWithoutSparing();
      }
    }
    while (true) {
      StopReason reason = strategy.isWithinRound() ? null : stopBetweenRounds();
      if (reason != null) {
        return reason;
      }
      if (!cycling) {
        cycling = true;
        report.run();
      }
      if (pause != null && work() - workAtPausePoint >= PAUSE_STRIDE) {
        workAtPausePoint = work();
        if (pause.getAsBoolean()) {
          return null;
        }
      }
      long stride = pause == null ? Strategy.WHOLE_ROUND : workAtPausePoint + PAUSE_STRIDE - work();
      long done = strategy.cycle(settings.maxCycles() - cycles, stride);
      if (done < 0) {
        return StopReason.STALLED;
      }
      cycles += done;
      pulse();
    }
  }

  /**
   * Reduces the input anew, since the cheap steps that were taken stand in the way of better ones.
   * The kernel so far stays the best one until the new one has fewer vertices.
   */
  private void startOverWithoutSparing() {
    // Makes room for the second graph.
    WorkGraphs.compact(graph());
    RuleRunner plain = load(input, settings.withoutSparing(), limits);
    Strategy course = new LocalStrategy(plain, this::pulse);
    rival = plain.graph();
    course.reduceFirst();
    rival = null;
    if (plain.graph().vertexCount() < graph().vertexCount()) {
      droppedWork = graph().work();
      strategy.close();
      runner = plain;
      strategy = course;
    } else {
      droppedWork = plain.graph().work();
      course.close();
    }
  }

  private @Nullable StopReason stopBetweenRounds() {
    long measure = settings.objective().of(graph().vertexCount(), graph().edgeCount());
    if (measure < best) {
      best = measure;
      lastGain = cycles;
    }
    if (graph().vertexCount() == 0) {
      return StopReason.EMPTY;
    } else if (limits.reached()) {
      return limits.reason();
    } else if (cycles >= settings.maxCycles()) {
      strategy.finish();
      return graph().vertexCount() == 0 ? StopReason.EMPTY : StopReason.MAX_CYCLES;
    }
    return settings.stopOnStall() && cycles - lastGain > patience() ? StopReason.STALLED : null;
  }

  /** Counted in cycles, not seconds, so that an early stop does not depend on the machine. */
  private long patience() {
    int vertices = Math.max(graph().vertexCount(), PATIENCE_FLOOR_VERTICES);
    return (long) (settings.number(Parameter.PATIENCE) * vertices);
  }

  /** Reports if it is time to, and returns whether work must end. */
  private boolean pulse() {
    if (limits.elapsedNanos() >= nextReportNanos) {
      report.run();
      nextReportNanos = limits.elapsedNanos() + REPORT_INTERVAL_NANOS;
    }
    return limits.reached();
  }

  @Override
  public void close() {
    strategy.close();
  }

  public WorkGraph graph() {
    return runner.graph();
  }

  public boolean isCycling() {
    return cycling;
  }

  public long cycles() {
    return cycles;
  }

  /** In billionths of a unit. */
  public long work() {
    return graph().work()
        + strategy.workElsewhere()
        + droppedWork
        + (rival == null ? 0 : rival.work());
  }

  public Duration elapsed() {
    return Duration.ofNanos(limits.elapsedNanos());
  }

  public List<RuleStatistics> ruleStatistics() {
    Tally total = new Tally();
    total.add(runner.tally());
    strategy.addTallies(total);
    long[] removed = runner.tally().verticesRemoved;
    System.arraycopy(removed, 0, total.verticesRemoved, 0, removed.length);
    return settings.rules().stream().map(total::of).toList();
  }
}
