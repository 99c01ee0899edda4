package dev.bellows.embedded.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EmbeddedClusterTest {
  /**
   * Formatting gives the folder a new id. If the controller hears of it only after it has let the
   * broker in, the old partitions have no leader until the next of its periodic elections.
   */
  private static final Map<String, String> QUICK_RESTART =
      Map.of(
          "broker.session.timeout.ms",
          "1500",
          "broker.heartbeat.interval.ms",
          "200",
          "leader.imbalance.check.interval.seconds",
          "1");

  @TempDir Path data;

  /** Kafka leaves such a file if it is formatted on a disk that is full. */
  @Test
  void startsOnAnEmptyMetaFileAndKeepsWhatIsThere() throws Exception {
    Path meta = Files.createDirectory(data.resolve("kafka")).resolve("meta.properties");
    Files.writeString(meta, "");
    try (EmbeddedCluster cluster = EmbeddedCluster.open(data, 0, 0, QUICK_RESTART);
        Admin admin = Admin.create(client(cluster));
        KafkaProducer<String, String> producer =
            new KafkaProducer<>(client(cluster), new StringSerializer(), new StringSerializer())) {
      admin.createTopics(List.of(new NewTopic("jobs", 1, (short) 1))).all().get();
      producer.send(new ProducerRecord<>("jobs", "kept")).get();
    }

    Files.writeString(meta, "");
    try (EmbeddedCluster cluster = EmbeddedCluster.open(data, 0, 0, QUICK_RESTART);
        KafkaConsumer<String, String> consumer =
            new KafkaConsumer<>(
                client(cluster), new StringDeserializer(), new StringDeserializer())) {
      consumer.assign(List.of(new TopicPartition("jobs", 0)));
      consumer.seekToBeginning(List.of());
      assertThat(consumer.poll(Duration.ofMinutes(1)))
          .extracting(ConsumerRecord::value)
          .containsExactly("kept");
    }
  }

  private static Map<String, Object> client(EmbeddedCluster cluster) {
    return Map.of("bootstrap.servers", cluster.bootstrapServers());
  }
}
