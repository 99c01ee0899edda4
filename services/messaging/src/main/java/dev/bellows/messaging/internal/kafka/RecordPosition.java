package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/** Where a record lies, so that an index need not hold the record itself. */
public record RecordPosition<T extends SpecificRecord>(Topic<T> topic, int partition, long offset) {
  public static <T extends SpecificRecord> RecordPosition<T> of(
      Topic<T> topic, ConsumerRecord<String, byte[]> record) {
    return new RecordPosition<>(topic, record.partition(), record.offset());
  }

  /** Returns the value, or nothing if compaction has removed it. */
  public Optional<T> read(Bus bus) throws IOException {
    TopicPartition where = new TopicPartition(bus.name(topic), partition);
    List<T> found = new ArrayList<>();
    try (Tail tail = new Tail(bus, Map.of(where, offset))) {
      tail.readUpTo(
          Map.of(where, offset + 1),
          record -> {
            if (record.offset() == offset) {
              found.add(bus.decode(topic, record));
            }
          });
    }
    return found.stream().findFirst();
  }
}
