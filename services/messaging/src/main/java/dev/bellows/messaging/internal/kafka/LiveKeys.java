package dev.bellows.messaging.internal.kafka;

import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * The keys that have a value in one compacted topic, whose partitions may be read in any order.
 *
 * <p>A key moves when partitions are added. Its old record, and the deletion of that, may be read
 * after the new one, and must not undo it.
 */
public final class LiveKeys {
  private final Map<String, Origin> origins = new HashMap<>();

  private record Origin(int partition, long timestamp) {}

  /** Takes in a record, and returns false if it does not bear on its key's present value. */
  public boolean note(ConsumerRecord<String, byte[]> record) {
    Origin held = origins.get(record.key());
    boolean deletion = record.value() == null;
    if (held != null
        && held.partition() != record.partition()
        && (deletion || record.timestamp() < held.timestamp())) {
      return false;
    }
    if (deletion) {
      origins.remove(record.key());
    } else {
      origins.put(record.key(), new Origin(record.partition(), record.timestamp()));
    }
    return true;
  }
}
