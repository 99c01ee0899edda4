package dev.bellows.monitor.internal;

import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.PlainCodec;
import dev.bellows.messaging.testing.Story;
import dev.bellows.messaging.testing.Story.Event;
import dev.bellows.schemas.StatusRecord;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.apache.kafka.streams.TopologyTestDriver;

/** The monitor's topology in a test driver, on plain Avro without a registry. */
final class TopologyDriver extends PlainCodec implements AutoCloseable {
  private final TopologyTestDriver driver;
  private final Map<String, StatusRecord> statuses = new HashMap<>();
  boolean caughtUp = true;

  TopologyDriver() {
    AvroSerde.trustSchemas();
    Properties properties = new Properties();
    properties.put("application.id", "test");
    driver =
        new TopologyTestDriver(
            StatusTopology.build(this, Thresholds.DEFAULT, time -> caughtUp),
            properties,
            Instant.ofEpochMilli(Story.START));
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
