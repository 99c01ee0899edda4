package dev.bellows.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringDeserializer;

/**
 * A compatibility fixture: the last record of each key of a topic, as Avro binary without its
 * header, and the schema that wrote them.
 */
record StoredTopic(JsonNode schema, Map<String, byte[]> records) {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final String PREFIX = "bellows.";
  private static final int HEADER_BYTES = 5;

  static StoredTopic read(Path file) throws IOException {
    return JSON.readValue(file.toFile(), StoredTopic.class);
  }

  /** Returns a value as it is on the wire, if the registry knows the schema by {@code id}. */
  static byte[] framed(int id, byte[] avro) {
    return ByteBuffer.allocate(HEADER_BYTES + avro.length)
        .put((byte) 0)
        .putInt(id)
        .put(avro)
        .array();
  }

  /**
   * Stores the topics of {@code up --partitions 1}. Takes its servers, its registry and a folder.
   */
  public static void main(String[] args) throws IOException {
    try (KafkaConsumer<String, byte[]> consumer =
        new KafkaConsumer<>(
            Map.of("bootstrap.servers", args[0]),
            new StringDeserializer(),
            new ByteArrayDeserializer())) {
      for (String topic : consumer.listTopics().keySet()) {
        Map<String, byte[]> values =
            topic.startsWith(PREFIX) ? lastValues(consumer, topic) : Map.of();
        if (!values.isEmpty()) {
          int id = ByteBuffer.wrap(values.values().iterator().next()).getInt(1);
          JsonNode registered =
              JSON.readTree(URI.create(args[1] + "/schemas/ids/" + id).toURL().openStream());
          values.replaceAll((key, value) -> Arrays.copyOfRange(value, HEADER_BYTES, value.length));
          JSON.writeValue(
              Path.of(args[2], topic.substring(PREFIX.length()) + ".json").toFile(),
              new StoredTopic(JSON.readTree(registered.get("schema").asText()), values));
        }
      }
    }
  }

  private static Map<String, byte[]> lastValues(
      KafkaConsumer<String, byte[]> consumer, String topic) {
    List<TopicPartition> partitions =
        consumer.partitionsFor(topic).stream()
            .map(info -> new TopicPartition(topic, info.partition()))
            .toList();
    consumer.assign(partitions);
    consumer.seekToBeginning(partitions);
    Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
    Map<String, byte[]> values = new LinkedHashMap<>();
    while (ends.entrySet().stream()
        .anyMatch(end -> consumer.position(end.getKey()) < end.getValue())) {
      for (ConsumerRecord<String, byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
        if (record.value() != null) {
          values.put(record.key(), record.value());
        }
      }
    }
    return values;
  }
}
