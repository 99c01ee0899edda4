package dev.bellows.bench.internal.solve;

import dev.bellows.core.internal.io.Display;
import dev.bellows.schemas.JobSettings;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the settings of a batch's jobs by what sets them apart. */
public final class SettingLabels {
  private static final String SEED = "seed";

  /** The columns whose values differ between the jobs. */
  private final List<String> varying;

  public SettingLabels(Collection<JobSettings> all) {
    List<Map<String, Optional<?>>> rows =
        all.stream().distinct().map(SettingLabels::columns).toList();
    varying =
        rows.isEmpty()
            ? List.of()
            : rows.get(0).keySet().stream()
                .filter(key -> rows.stream().map(row -> row.get(key)).distinct().count() > 1)
                .toList();
  }

  static Map<String, Optional<?>> columns(JobSettings settings) {
    Map<String, Optional<?>> columns = new LinkedHashMap<>();
    columns.put("preset", Optional.ofNullable(settings.getPreset()));
    columns.put("requested_solver", Optional.ofNullable(settings.getSolver()));
    columns.put("time_limit", Optional.of(Duration.ofMillis(settings.getTimeLimitMillis())));
    columns.put(
        SEED,
        Optional.ofNullable(settings.getSeed())
            .map(seed -> seed.matches("-?\\d+") ? new BigDecimal(seed) : seed));
    columns.put("requested_threads", Optional.ofNullable(settings.getThreads()));
    columns.put("spread", Optional.of(settings.getSpread()));
    columns.put("solve_mode", Optional.of(SolveRun.lowerCase(settings.getSolveMode())));
    columns.put(
        "reduce_time", Optional.ofNullable(settings.getReduceTimeMillis()).map(Duration::ofMillis));
    columns.put("max_cycles", Optional.ofNullable(settings.getMaxCycles()));
    columns.put("early_stop", Optional.of(settings.getStopOnStall()));
    columns.put("fallback", Optional.of(settings.getFallback()));
    columns.put("switched_rules", pairs(settings.getRules()));
    columns.put("parameters", pairs(settings.getParameters()));
    return columns;
  }

  private static Optional<String> pairs(Map<String, ?> values) {
    return Optional.of(
            new TreeMap<>(values)
                .entrySet().stream().map(Object::toString).collect(Collectors.joining(" ")))
        .filter(text -> !text.isEmpty());
  }

  /** Seeds repeat a setting, so they make more instances and not more contenders. */
  String contender(JobSettings settings) {
    List<String> words = words(settings, key -> !key.equals(SEED));
    return words.isEmpty() ? "Bellows" : String.join(", ", words);
  }

  String instance(String graph, JobSettings settings) {
    return Stream.concat(Stream.of(graph), words(settings, SEED::equals).stream())
        .collect(Collectors.joining(", "));
  }

  /** Returns what to add to the name of a graph, for a file of one of its jobs. */
  public String suffix(JobSettings settings) {
    return words(settings, key -> true).stream()
        .map(word -> "." + word.replaceAll("[^A-Za-z0-9._-]", ""))
        .collect(Collectors.joining());
  }

  private List<String> words(JobSettings settings, Predicate<String> wanted) {
    Map<String, Optional<?>> columns = columns(settings);
    return varying.stream()
        .filter(wanted)
        .flatMap(
            key -> Objects.requireNonNull(columns.get(key)).map(value -> word(key, value)).stream())
        .toList();
  }

  private static String word(String key, Object value) {
    String text =
        value instanceof Duration time ? Display.plainSeconds(time) + " s" : value.toString();
    return switch (key) {
      case "preset", "requested_solver", "time_limit", "switched_rules", "parameters" -> text;
      default -> key.replace("requested_", "").replace('_', ' ') + " " + text;
    };
  }
}
