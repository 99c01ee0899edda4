package dev.bellows.messaging.internal.job;

import dev.bellows.core.ReducerOptions;
import dev.bellows.schemas.JobSettings;
import java.util.Map;

/** How the settings of a job say to reduce, but for the time. */
public final class ReducerSettings {
  private ReducerSettings() {}

  public static ReducerOptions of(JobSettings settings) {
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
