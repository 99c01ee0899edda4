package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.TimeDivision;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The reducer's flags that depart from a preset. */
public final class TuningFlags {

  @Option(
      names = "--max-cycles",
      paramLabel = "N",
      description = "Stop reducing after N cycles. Without --time-limit, time is then not limited.")
  private @Nullable Long maxCycles;

  @Option(names = "--no-early-stop", description = "Keep cycling when improvement has stalled.")
  private boolean noEarlyStop;

  @Option(
      names = "--enable",
      paramLabel = "RULE",
      split = ",",
      completionCandidates = RuleNames.class,
      description = "Switch rules on: ${COMPLETION-CANDIDATES}.")
  private List<String> enabled = new ArrayList<>();

  @Option(names = "--disable", paramLabel = "RULE", split = ",", description = "Switch rules off.")
  private List<String> disabled = new ArrayList<>();

  @Option(
      names = "--set",
      paramLabel = "NAME=VALUE",
      completionCandidates = ParameterNames.class,
      description = "Set a parameter: ${COMPLETION-CANDIDATES}.")
  private Map<String, String> parameters = new LinkedHashMap<>();

  /** Returns the options of a preset with these flags applied, and no time limit. */
  public ReducerOptions options(String preset, long seed, int threads) {
    return UsageException.ifRefused(
        () -> {
          ReducerOptions options =
              ReducerOptions.defaults()
                  .withPreset(preset)
                  .withSeed(seed)
                  .withThreads(threads)
                  .withStopOnStall(stopOnStall());
          for (Map.Entry<String, Boolean> rule : rules().entrySet()) {
            options = options.withRule(rule.getKey(), rule.getValue());
          }
          for (Map.Entry<String, String> parameter : parameters.entrySet()) {
            options = options.withParameter(parameter.getKey(), parameter.getValue());
          }
          return maxCycles == null ? options : options.withMaxCycles(maxCycles);
        });
  }

  /** Returns the time limit for when none is given, which a cycle limit lifts. */
  public Optional<Duration> defaultTimeLimit() {
    return maxCycles == null ? Optional.of(TimeDivision.USUAL_LIMIT) : Optional.empty();
  }

  public OptionalLong maxCycles() {
    return maxCycles == null ? OptionalLong.empty() : OptionalLong.of(maxCycles);
  }

  public boolean stopOnStall() {
    return !noEarlyStop;
  }

  /** Returns the rules that were switched, with true for on. */
  public Map<String, Boolean> rules() {
    Map<String, Boolean> rules = new LinkedHashMap<>();
    enabled.forEach(rule -> rules.put(rule, true));
    for (String rule : disabled) {
      if (enabled.contains(rule)) {
        throw new UsageException("the rule '" + rule + "' is both enabled and disabled");
      }
      rules.put(rule, false);
    }
    return rules;
  }

  public Map<String, String> parameters() {
    return Collections.unmodifiableMap(parameters);
  }

  static final class RuleNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ReducerOptions.ruleNames().iterator();
    }
  }

  static final class ParameterNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ReducerOptions.parameterNames().iterator();
    }
  }
}
