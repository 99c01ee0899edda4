package dev.bellows.cli.internal;

import dev.bellows.core.ReducerOptions;
import java.time.Duration;
import java.util.Iterator;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of every command that reduces. */
public final class ReducerFlags {
  @Option(
      names = "--time-limit",
      paramLabel = "T",
      description = "Seconds, or as in 90s and 5m (default: 60).")
  private @Nullable Duration timeLimit;

  @Option(
      names = "--preset",
      paramLabel = "P",
      completionCandidates = PresetNames.class,
      description = "One of ${COMPLETION-CANDIDATES}.")
  private String preset = "default";

  @Option(names = "--seed", paramLabel = "S", description = "Seed (default: 0).")
  private long seed;

  @Option(names = "--threads", paramLabel = "N", description = "Threads (default: all cores).")
  private @Nullable Integer threads;

  @Mixin private TuningFlags tuning;

  @Option(
      names = "--stats",
      description = "Show the work and time of each rule, and of each engine that solves.")
  private boolean stats;

  /** Returns the options without their time limit, or refuses the flags. */
  public ReducerOptions options() {
    return tuning.options(preset, seed, threads()).withRuleTiming(stats);
  }

  /** Returns the time limit; there is none if only a cycle limit was given. */
  public Optional<Duration> timeLimit() {
    return Optional.ofNullable(timeLimit).or(tuning::defaultTimeLimit);
  }

  public String preset() {
    return preset;
  }

  public long seed() {
    return seed;
  }

  /** Returns the threads asked for, or else this machine's cores. */
  public int threads() {
    return threads == null ? Runtime.getRuntime().availableProcessors() : threads;
  }

  public TuningFlags tuning() {
    return tuning;
  }

  public boolean stats() {
    return stats;
  }

  static final class PresetNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ReducerOptions.presetNames().iterator();
    }
  }
}
