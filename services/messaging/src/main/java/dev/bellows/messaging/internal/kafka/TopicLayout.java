package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How missing topics are created.
 *
 * @param replicationFactor null for the broker's default
 * @param overrides topic settings, by {@code NAME} for all topics and by {@code TOPIC:NAME} for one
 */
public record TopicLayout(
    int partitions, @Nullable Integer replicationFactor, Map<String, String> overrides) {
  /** Refuses what no broker would take, and what would lose jobs. */
  public TopicLayout {
    if (partitions < 1) {
      throw new IllegalArgumentException("partitions must be at least 1, not " + partitions);
    }
    if (replicationFactor != null
        && (replicationFactor < 1 || replicationFactor > Short.MAX_VALUE)) {
      throw new IllegalArgumentException("replication-factor cannot be " + replicationFactor);
    }
    for (String key : overrides.keySet()) {
      int colon = key.indexOf(':');
      if (colon >= 0
          && Topic.ALL.stream().noneMatch(topic -> topic.name().equals(key.substring(0, colon)))) {
        throw new IllegalArgumentException(
            "topic-config: there is no topic '"
                + key.substring(0, colon)
                + "'; leave out the prefix");
      }
      if (key.substring(colon + 1).equals(Topic.CLEANUP_POLICY)) {
        throw new IllegalArgumentException(
            "topic-config cannot change cleanup.policy, on which the safety of jobs rests");
      }
    }
  }

  /** Reads overrides such as {@code min.insync.replicas=2, progress:retention.ms=3600000}. */
  public static Map<String, String> parse(String text) {
    Map<String, String> overrides = new HashMap<>();
    for (String entry : text.isBlank() ? new String[0] : text.split(",(?=[^,]*=)", -1)) {
      String[] parts = entry.split("=", 2);
      if (parts.length < 2 || parts[0].isBlank()) {
        throw new IllegalArgumentException(
            "topic-config takes NAME=VALUE or TOPIC:NAME=VALUE, with commas between them");
      }
      overrides.put(parts[0].strip(), parts[1].strip());
    }
    return overrides;
  }

  Map<String, String> overridesOf(Topic<?> topic) {
    Map<String, String> settings = new TreeMap<>(overrides);
    settings.keySet().removeIf(key -> key.contains(":"));
    overrides.forEach(
        (key, value) -> {
          if (key.startsWith(topic.name() + ":")) {
            settings.put(key.substring(topic.name().length() + 1), value);
          }
        });
    return settings;
  }
}
