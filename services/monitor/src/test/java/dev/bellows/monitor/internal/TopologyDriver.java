package dev.bellows.monitor.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.TopicCodec;
import dev.bellows.schemas.StatusRecord;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.avro.io.DecoderFactory;
import org.apache.avro.io.EncoderFactory;
import org.apache.avro.specific.SpecificDatumReader;
import org.apache.avro.specific.SpecificDatumWriter;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;

/** The monitor's topology in a test driver, on plain Avro without a registry. */
final class TopologyDriver implements TopicCodec, AutoCloseable {
  private final TopologyTestDriver driver;
  private final Map<String, StatusRecord> statuses = new HashMap<>();
  boolean caughtUp = true;

  /** A record for a topic; without a value, a deletion. */
  record Event(Topic<?> topic, SpecificRecord value, long timestamp) {}

  /** Makes Avro trust the generated classes, as a bus would. It calls nobody. */
  static void trustSchemas() {
    new AvroSerde(Map.of("schema.registry.url", "http://127.0.0.1")).close();
  }

  TopologyDriver() {
    trustSchemas();
    Properties properties = new Properties();
    properties.put("application.id", "test");
    driver =
        new TopologyTestDriver(
            StatusTopology.build(this, Thresholds.DEFAULT, time -> caughtUp),
            properties,
            Instant.ofEpochMilli(Story.START));
  }

  @Override
  public String name(Topic<?> topic) {
    return topic.name();
  }

  @Override
  public <T extends SpecificRecord> byte[] encode(Topic<T> topic, T value) throws IOException {
    return bytes(value);
  }

  private static byte[] bytes(SpecificRecord value) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    new SpecificDatumWriter<>(value.getSchema())
        .write(value, EncoderFactory.get().directBinaryEncoder(out, null));
    return out.toByteArray();
  }

  @Override
  public <T extends SpecificRecord> T decode(Topic<T> topic, ConsumerRecord<String, byte[]> record)
      throws BadInputException {
    try {
      return new SpecificDatumReader<T>(topic.schema())
          .read(null, DecoderFactory.get().binaryDecoder(record.value(), null));
    } catch (IOException | RuntimeException e) {
      throw new BadInputException("not Avro", e);
    }
  }

  /** Sends the events, and returns the job's status after them, or null if it has none. */
  StatusRecord send(String job, Event... events) throws IOException {
    for (Event event : events) {
      sendBytes(
          event.topic(),
          job,
          event.value() == null ? null : bytes(event.value()),
          event.timestamp());
    }
    return status(job);
  }

  void sendBytes(Topic<?> topic, String key, byte[] value, long timestamp) {
    driver
        .createInputTopic(topic.name(), new StringSerializer(), new ByteArraySerializer())
        .pipeInput(key, value, timestamp);
  }

  StatusRecord status(String job) {
    statuses.putAll(
        driver
            .createOutputTopic(
                Topic.STATUS.name(),
                new StringDeserializer(),
                StatusTopology.serde(this, Topic.STATUS).deserializer())
            .readKeyValuesToMap());
    return statuses.get(job);
  }

  boolean stores(String job) {
    return driver.getKeyValueStore(StatusTopology.STORE).get(job) != null;
  }

  void pass(int seconds) {
    driver.advanceWallClockTime(Duration.ofSeconds(seconds));
  }

  @Override
  public void close() {
    driver.close();
  }
}
