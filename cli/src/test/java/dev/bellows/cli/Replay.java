package dev.bellows.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.kafka.TopicLayout;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.Future;
import org.apache.avro.Schema;
import org.apache.avro.generic.GenericRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/** Writes a release's stored topics to the test broker, each record at its old offset and time. */
final class Replay {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final HttpClient HTTP = HttpClient.newHttpClient();

  /** The broker must take the old times and keep them, whatever this machine's clock says. */
  private static final Map<String, String> TIMELESS =
      Map.of("retention.ms", "-1", "message.timestamp.after.max.ms", "" + Long.MAX_VALUE);

  private final Bus bus;

  /** What the stored names and ids of topics are on the test broker. */
  private final Map<String, String> renamed = new HashMap<>();

  private Replay(Bus bus) {
    this.bus = bus;
  }

  /** Returns a connection to topics that hold the release's records and nothing else. */
  static Connection of(Path release) throws Exception {
    Connection connection =
        new Connection(
            TestCluster.bootstrapServers(),
            TestCluster.registryUrl(),
            UUID.randomUUID() + ".",
            new TopicLayout(1, null, TIMELESS),
            Map.of());
    Map<Topic<?>, StoredTopic> topics = new HashMap<>();
    for (Topic<?> topic : Topic.ALL) {
      // The monitor's own topics mean nothing without the offsets of its group.
      if (Files.exists(StoredTopic.file(release, topic)) && !topic.name().startsWith("monitor-")) {
        topics.put(topic, StoredTopic.read(StoredTopic.file(release, topic)));
      }
    }
    try (Bus bus = Bus.connect(connection)) {
      new Replay(bus).write(topics);
    }
    return connection;
  }

  private void write(Map<Topic<?>, StoredTopic> topics) throws Exception {
    // A new topic may refuse a batch and take the next, which would then get the first offsets.
    Map<String, Object> config =
        bus.clientProperties(Map.of("max.in.flight.requests.per.connection", 1));
    try (KafkaProducer<String, byte[]> producer =
        new KafkaProducer<>(config, new StringSerializer(), new ByteArraySerializer())) {
      Fixtures.eventually(() -> bus.topics().missing(topics.keySet()), List::isEmpty);
      Map<String, String> ids = bus.topics().ids(topics.keySet());
      topics.forEach(
          (topic, stored) -> {
            renamed.put(StoredTopic.PREFIX + topic.name(), bus.name(topic));
            renamed.put(stored.id(), ids.get(bus.name(topic)));
          });
      for (Map.Entry<Topic<?>, StoredTopic> topic : topics.entrySet()) {
        write(producer, bus.name(topic.getKey()), topic.getValue());
      }
    }
  }

  private void write(KafkaProducer<String, byte[]> producer, String topic, StoredTopic stored)
      throws Exception {
    int id = register(topic, stored.schema().toString());
    Schema schema = new Schema.Parser().parse(stored.schema().toString());
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    for (StoredTopic.Entry entry : stored.log()) {
      byte[] value =
          entry.value() == null ? null : StoredTopic.framed(id, rename(entry.value(), schema));
      sent.add(
          producer.send(
              new ProducerRecord<>(
                  topic, entry.partition(), entry.timestamp(), entry.key(), value)));
    }
    for (int i = 0; i < sent.size(); i++) {
      assertThat(sent.get(i).get().offset()).as(topic).isEqualTo(stored.log().get(i).offset());
    }
  }

  /** Leases and index roots count only for the topics that they name, and ids cannot be chosen. */
  private byte[] rename(byte[] value, Schema schema) throws IOException {
    GenericRecord record = (GenericRecord) StoredTopic.decode(value, schema, schema);
    if (record.hasField("queueId")) {
      record.put("queueId", renamed.get(record.get("queueId").toString()));
    }
    if (record.hasField("topicIds")) {
      Map<String, String> ids = new HashMap<>();
      ((Map<?, ?>) record.get("topicIds"))
          .forEach((name, id) -> ids.put(renamed.get(name.toString()), renamed.get(id.toString())));
      record.put("topicIds", ids);
    }
    return StoredTopic.encode(record, schema);
  }

  private static int register(String topic, String schema) throws Exception {
    HttpRequest request =
        HttpRequest.newBuilder(
                URI.create(TestCluster.registryUrl() + "/subjects/" + topic + "-value/versions"))
            .header("Content-Type", "application/vnd.schemaregistry.v1+json")
            .POST(
                HttpRequest.BodyPublishers.ofString(
                    JSON.writeValueAsString(Map.of("schema", schema))))
            .build();
    String answer = HTTP.send(request, HttpResponse.BodyHandlers.ofString()).body();
    return JSON.readTree(answer).required("id").asInt();
  }
}
