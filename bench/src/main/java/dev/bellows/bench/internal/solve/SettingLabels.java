package dev.bellows.bench.internal.solve;

import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.job.SettingKeys;
import dev.bellows.schemas.JobSettings;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Names the settings of a batch's jobs by what sets them apart. */
public final class SettingLabels {
  private static final String SEED = "seed";

  /** The settings that differ between the jobs. */
  private final Set<String> varying = new HashSet<>();

  public SettingLabels(Collection<JobSettings> all) {
    List<Map<String, String>> rows = all.stream().distinct().map(SettingKeys::texts).toList();
    for (Map<String, String> row : rows) {
      Map<String, String> first = rows.get(0);
      Stream.concat(first.keySet().stream(), row.keySet().stream())
          .filter(key -> !Objects.equals(first.get(key), row.get(key)))
          .forEach(varying::add);
    }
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
    return SettingKeys.texts(settings).entrySet().stream()
        .filter(setting -> varying.contains(setting.getKey()) && wanted.test(setting.getKey()))
        .map(setting -> word(setting.getKey(), setting.getValue(), settings))
        .toList();
  }

  private static String word(String key, String value, JobSettings settings) {
    String name = key.replace("requested_", "").replace('_', ' ');
    return switch (key) {
      case "preset", "requested_solver", "switched_rules", "parameters" -> value;
      case "time_limit" -> JobLimits.time(settings).isEmpty() ? "no time limit" : value + " s";
      case "reduce_time", "solve_time", "snapshot_interval" -> name + " " + value + " s";
      default -> name + " " + value;
    };
  }
}
