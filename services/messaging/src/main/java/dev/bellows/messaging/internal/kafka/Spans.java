package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.KeySpan;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** How the spans of a key follow from its records, and add up. */
final class Spans {
  static final long NONE = -1;

  private Spans() {}

  static KeySpan of(Topic<?> topic, ConsumerRecord<String, byte[]> record) {
    boolean deletion = record.value() == null;
    long offset = deletion ? NONE : record.offset();
    return new KeySpan(
        record.key(),
        topic.name(),
        record.partition(),
        offset,
        offset,
        record.timestamp(),
        deletion ? Math.max(0, record.timestamp()) : NONE);
  }

  /** Adds to {@code spans} one whose records come after theirs. */
  static void add(List<KeySpan> spans, KeySpan later) {
    for (int i = 0; i < spans.size(); i++) {
      KeySpan span = spans.get(i);
      if (span.getPartition() == later.getPartition()
          && span.getTopic().equals(later.getTopic())
          && span.getKey().equals(later.getKey())) {
        spans.set(i, join(span, later));
        return;
      }
    }
    spans.add(later);
  }

  private static KeySpan join(KeySpan earlier, KeySpan later) {
    if (later.getDeleted() != NONE) {
      return later;
    }
    // Of progress events only the last is ever asked for.
    boolean anew = isEmpty(earlier) || later.getTopic().equals(Topic.PROGRESS.name());
    return new KeySpan(
        later.getKey(),
        later.getTopic(),
        later.getPartition(),
        anew ? later.getFirst() : earlier.getFirst(),
        later.getLast(),
        later.getTimestamp(),
        earlier.getDeleted());
  }

  static boolean isEmpty(KeySpan span) {
    return span.getFirst() == NONE;
  }
}
