package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import java.io.IOException;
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
    Optional<ConsumerRecord<String, byte[]>> record =
        bus.reader().read(new TopicPartition(bus.name(topic), partition), offset);
    return record.isEmpty() ? Optional.empty() : Optional.of(bus.decode(topic, record.get()));
  }
}
