package dev.bellows.cli.internal.flags;

import dev.bellows.core.ReducerOptions;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that reduces. */
public final class ReducerFlags {
  @Option(
      names = "--time-limit",
      paramLabel = "T",
      split = ",",
      hideParamSyntax = true,
      description = "Seconds, or as in 90s and 5m (default: 60).")
  private @Nullable List<Duration> timeLimits;

  @Option(
      names = "--preset",
      paramLabel = "P",
      split = ",",
      hideParamSyntax = true,
      completionCandidates = PresetNames.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private @Nullable List<String> presets;

  @Mixin private SeedFlag seed;

  @Option(names = "--threads", paramLabel = "N", description = "Threads (default: all cores).")
  private @Nullable Integer threads;

  @Mixin private TuningFlags tuning;

  @Mixin private StatsFlag stats;

  /** Returns the options without their time limit, or refuses the flags. */
  public ReducerOptions options() {
    return tuning
        .options(Lists.single(presets(), "--preset"), seed(), threads())
        .withRuleTiming(stats());
  }

  /** Returns the time limit; there is none if only a cycle limit was given. */
  public Optional<Duration> timeLimit() {
    return Lists.single(timeLimits(), "--time-limit");
  }

  /** Returns the time limits, whose default a work limit lifts as a cycle limit does. */
  public List<Optional<Duration>> timeLimits(WorkFlags work) {
    return timeLimits == null && work.limitsWork() ? List.of(Optional.empty()) : timeLimits();
  }

  public Optional<Duration> timeLimit(WorkFlags work) {
    return Lists.single(timeLimits(work), "--time-limit");
  }

  private List<Optional<Duration>> timeLimits() {
    return Lists.orElse(
        timeLimits == null ? null : timeLimits.stream().map(Optional::of).toList(),
        tuning.defaultTimeLimit(),
        "--time-limit");
  }

  public List<String> presets() {
    return Lists.orElse(presets, "default", "--preset");
  }

  public List<Long> seeds() {
    return seed.values();
  }

  public long seed() {
    return seed.value();
  }

  /** Returns the threads asked for, or else this machine's cores. */
  public int threads() {
    return threads == null ? Runtime.getRuntime().availableProcessors() : threads;
  }

  public TuningFlags tuning() {
    return tuning;
  }

  public boolean stats() {
    return stats.wanted();
  }

  static final class PresetNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ReducerOptions.presetNames().iterator();
    }
  }
}
