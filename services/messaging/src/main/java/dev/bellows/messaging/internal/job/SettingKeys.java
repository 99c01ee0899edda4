package dev.bellows.messaging.internal.job;

import dev.bellows.core.internal.io.Display;
import dev.bellows.core.internal.question.Decimals;
import dev.bellows.schemas.JobSettings;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The names and values by which reports and the dashboard tell the settings of jobs apart. */
public final class SettingKeys {
  private SettingKeys() {}

  /** Returns each setting that is not left to the worker. Times are in seconds. */
  public static Map<String, String> texts(JobSettings settings) {
    Double workLimit = settings.getWorkLimit();
    Map<String, String> texts = new LinkedHashMap<>();
    new ResultKeys()
        .put("preset", settings.getPreset())
        .put("requested_solver", settings.getSolver())
        .put("time_limit", seconds(settings.getTimeLimitMillis()))
        .put("work_limit", workLimit == null ? null : JobLimits.workText(workLimit))
        .put("requested_engines", engines(settings))
        .put("seed", settings.getSeed())
        .put("requested_threads", settings.getThreads())
        .put("spread", settings.getSpread())
        .put("solve_mode", settings.getSolveMode().name().toLowerCase(Locale.ROOT))
        .put("reduce_time", seconds(settings.getReduceTimeMillis()))
        .put("max_cycles", settings.getMaxCycles())
        .put("early_stop", settings.getStopOnStall())
        .put("fallback", settings.getFallback())
        .put("switched_rules", pairs(settings.getRules()))
        .put("parameters", pairs(settings.getParameters()))
        .put("solve_time", seconds(settings.getSolveTimeMillis()))
        .put("snapshot_interval", seconds(settings.getSnapshotIntervalMillis()))
        .put("rule_timing", settings.getRuleTiming())
        .put("target", settings.getTarget())
        .put("cutoff", settings.getCutoff())
        .put("requested_gap", settings.getGap())
        .put("top", settings.getTop())
        .put("certificate_mb", certificateMegabytes(settings))
        .toMap()
        .forEach((key, value) -> texts.put(key, value.toString()));
    return texts;
  }

  static @Nullable String engines(JobSettings settings) {
    return settings.getEngines().isEmpty() ? null : String.join(",", settings.getEngines());
  }

  static @Nullable BigDecimal certificateMegabytes(JobSettings settings) {
    Long bytes = settings.getCertificateLimit();
    return bytes == null ? null : Decimals.plain(BigDecimal.valueOf(bytes, 6));
  }

  private static @Nullable String seconds(@Nullable Long millis) {
    return millis == null ? null : Display.plainSeconds(Duration.ofMillis(millis));
  }

  private static @Nullable String pairs(Map<String, ?> values) {
    return values.isEmpty()
        ? null
        : new TreeMap<>(values)
            .entrySet().stream().map(Object::toString).collect(Collectors.joining(" "));
  }
}
