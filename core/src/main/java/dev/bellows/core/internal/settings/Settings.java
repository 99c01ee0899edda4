package dev.bellows.core.internal.settings;

import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.Tuning;
import dev.bellows.core.internal.rules.register.RuleId;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Everything that steers one reduction. Switches and parameters override the preset. */
public record Settings(
    Preset preset,
    Objective objective,
    Map<RuleId, Boolean> switches,
    Map<Parameter, Double> parameters,
    long seed,
    long timeLimitNanos,
    long maxCycles,
    int threads,
    boolean stopOnStall,
    boolean timeRules,
    boolean certifies)
    implements Tuning {
  /** Their reason is a partner that they leave as it is, and they give no steps of their own. */
  private static final Set<RuleId> UNCERTIFIED = Set.of(RuleId.ALMOST_TWIN, RuleId.HEAVY_PAIR);

  /** The default preset on one thread, without limits. */
  public static Settings defaults(long seed) {
    return new Settings(
        Preset.DEFAULT,
        Objective.VERTICES,
        Map.of(),
        Map.of(),
        seed,
        Long.MAX_VALUE,
        Long.MAX_VALUE,
        1,
        true,
        false,
        false);
  }

  public Settings withoutSparing() {
    Map<Parameter, Double> changed = new HashMap<>(parameters);
    changed.put(Parameter.SPARING_STAGES, 0.0);
    return new Settings(
        preset,
        objective,
        switches,
        Map.copyOf(changed),
        seed,
        timeLimitNanos,
        maxCycles,
        threads,
        stopOnStall,
        timeRules,
        certifies);
  }

  @Override
  public boolean localCycles() {
    return preset == Preset.DEFAULT;
  }

  /** Returns whether a rule can be used where a certificate is logged. */
  public boolean certifies(RuleId rule) {
    return !UNCERTIFIED.contains(rule);
  }

  /** The rules that are on, in the order of the register. */
  public List<RuleId> rules() {
    Set<RuleId> ofPreset = preset.rules();
    return Stream.of(RuleId.values())
        .filter(rule -> switches.getOrDefault(rule, ofPreset.contains(rule)))
        .filter(rule -> !certifies || certifies(rule))
        .toList();
  }

  @Override
  public double number(Parameter parameter) {
    return parameters.getOrDefault(
        parameter, preset == Preset.DEFAULT ? parameter.defaultValue() : parameter.thesisValue());
  }
}
