package dev.bellows.core;

import dev.bellows.core.internal.rules.Names;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.settings.Objective;
import dev.bellows.core.internal.settings.Preset;
import dev.bellows.core.internal.settings.Settings;
import java.time.Duration;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;

/** How to reduce. Immutable: each {@code with} method returns a changed copy. */
public final class ReducerOptions {
  private static final int MAX_THREADS = 1024;

  private Preset preset = Preset.DEFAULT;
  private Objective objective = Objective.VERTICES;
  private final Map<RuleId, Boolean> switches = new EnumMap<>(RuleId.class);
  private final Map<Parameter, Double> parameters = new EnumMap<>(Parameter.class);
  private long seed;
  private long timeLimitNanos = Long.MAX_VALUE;
  private long maxCycles = Long.MAX_VALUE;
  private int threads = Runtime.getRuntime().availableProcessors();
  private boolean stopOnStall = true;
  private boolean timeRules;
  private boolean certifies;

  private ReducerOptions() {}

  /** The preset {@code default} on every core, with seed 0, until improvement stalls. */
  public static ReducerOptions defaults() {
    return new ReducerOptions();
  }

  /** Returns the names that {@link #withPreset} takes. */
  public static List<String> presetNames() {
    return Names.all(Preset.class);
  }

  /** Returns the names that {@link #withObjective} takes. */
  public static List<String> objectiveNames() {
    return Names.all(Objective.class);
  }

  /** Returns the names that {@link #withRule} takes. */
  public static List<String> ruleNames() {
    return Names.all(RuleId.class);
  }

  /** Returns the names that {@link #withParameter} takes. */
  public static List<String> parameterNames() {
    return Names.all(Parameter.class);
  }

  /**
   * Chooses the preset. Rule switches and parameters override it, in whatever order they are set.
   *
   * @throws IllegalArgumentException if there is no such preset
   */
  public ReducerOptions withPreset(String name) {
    return with(copy -> copy.preset = Names.parse(Preset.class, "preset", name));
  }

  /**
   * Chooses what is to be lowered: {@code vertices}, which is the default, {@code edges}, or their
   * sum, {@code size}.
   *
   * @throws IllegalArgumentException if there is no such objective
   */
  public ReducerOptions withObjective(String name) {
    return with(copy -> copy.objective = Names.parse(Objective.class, "objective", name));
  }

  /**
   * Switches a rule on or off.
   *
   * @throws IllegalArgumentException if there is no such rule
   */
  public ReducerOptions withRule(String name, boolean enabled) {
    return with(copy -> copy.switches.put(Names.parse(RuleId.class, "rule", name), enabled));
  }

  /**
   * Sets a tuned parameter.
   *
   * @throws IllegalArgumentException if there is no such parameter, or the value is out of range
   */
  public ReducerOptions withParameter(String name, String value) {
    Parameter parameter = Names.parse(Parameter.class, "parameter", name);
    return with(copy -> copy.parameters.put(parameter, parameter.parse(value)));
  }

  /** Sets the seed. With the same seed and cycle limit, any number of threads gives one kernel. */
  public ReducerOptions withSeed(long newSeed) {
    return with(copy -> copy.seed = newSeed);
  }

  /** Sets the time after which the best kernel so far is returned. */
  public ReducerOptions withTimeLimit(Duration limit) {
    require(!limit.isNegative(), "the time limit must not be negative, but is " + limit);
    return with(copy -> copy.timeLimitNanos = TimeUnit.NANOSECONDS.convert(limit));
  }

  /** Limits the number of cycles; 0 leaves only the first reduction. */
  public ReducerOptions withMaxCycles(long cycles) {
    require(cycles >= 0, "the cycle limit must not be negative, but is " + cycles);
    return with(copy -> copy.maxCycles = cycles);
  }

  /** Sets how many threads run local cycles. The thesis's presets use one. */
  public ReducerOptions withThreads(int count) {
    require(
        count >= 1 && count <= MAX_THREADS,
        "threads must be from 1 to " + MAX_THREADS + ", not " + count);
    return with(copy -> copy.threads = count);
  }

  /** Returns how many threads run local cycles. */
  public int threads() {
    return threads;
  }

  /** Sets whether to stop once cycles have long stopped paying. */
  public ReducerOptions withStopOnStall(boolean stop) {
    return with(copy -> copy.stopOnStall = stop);
  }

  /** Returns whether a cycle limit, or not stopping on a stall, says when reducing is to end. */
  public boolean fixesItsEnd() {
    Settings settings = settings();
    return settings.maxCycles() != Long.MAX_VALUE || !settings.stopOnStall();
  }

  /** Sets whether {@link RuleStatistics#time} is measured, which slows reducing down. */
  public ReducerOptions withRuleTiming(boolean measure) {
    return with(copy -> copy.timeRules = measure);
  }

  /** Gives each kernel its {@link Kernel#proof}, and leaves out the rules that have none. */
  public ReducerOptions withProof(boolean certify) {
    return with(copy -> copy.certifies = certify);
  }

  Settings settings() {
    return new Settings(
        preset,
        objective,
        switches,
        parameters,
        seed,
        timeLimitNanos,
        maxCycles,
        threads,
        stopOnStall,
        timeRules,
        certifies);
  }

  private ReducerOptions with(Consumer<ReducerOptions> change) {
    ReducerOptions copy = new ReducerOptions();
    copy.preset = preset;
    copy.objective = objective;
    copy.switches.putAll(switches);
    copy.parameters.putAll(parameters);
    copy.seed = seed;
    copy.timeLimitNanos = timeLimitNanos;
    copy.maxCycles = maxCycles;
    copy.threads = threads;
    copy.stopOnStall = stopOnStall;
    copy.timeRules = timeRules;
    copy.certifies = certifies;
    change.accept(copy);
    return copy;
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new IllegalArgumentException(message);
    }
  }

  @Override
  public String toString() {
    return settings().toString();
  }
}
