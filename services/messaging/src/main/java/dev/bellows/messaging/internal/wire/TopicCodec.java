package dev.bellows.messaging.internal.wire;

import java.io.IOException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** The names and the encoding of topics, as the bus has them. */
public interface TopicCodec {
  String name(Topic<?> topic);

  <T extends SpecificRecord> byte[] encode(Topic<T> topic, T value) throws IOException;

  <T extends SpecificRecord> T decode(Topic<T> topic, ConsumerRecord<String, byte[]> record)
      throws IOException;

  default boolean isOf(Topic<?> topic, ConsumerRecord<String, byte[]> record) {
    return record.topic().equals(name(topic));
  }
}
