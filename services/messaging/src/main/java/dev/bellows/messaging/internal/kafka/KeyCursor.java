package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.KeySpan;
import java.io.IOException;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Passes each record of one key to a sink, once: first those that exist, and then those that come.
 * For one thread at a time.
 */
public final class KeyCursor {
  private final KeyedLog log;
  private final String key;
  private final Predicate<KeySpan> wanted;
  private final Tail.Sink sink;
  private final Map<TopicPartition, Long> next = new HashMap<>();

  public KeyCursor(KeyedLog log, String key, List<Topic<?>> topics, Tail.Sink sink) {
    this.log = log;
    this.key = key;
    this.sink = sink;
    wanted =
        span ->
            !Spans.isEmpty(span)
                && topics.stream().anyMatch(topic -> topic.name().equals(span.getTopic()));
  }

  /** Passes on all that was written before this call. */
  public void catchUp() throws IOException {
    log.catchUp(key);
    advance();
  }

  /**
   * Passes on all that the log has taken in. Of two partitions, the one written last comes last.
   */
  public void advance() throws IOException {
    for (KeySpan span :
        log.spans(key).stream()
            .filter(wanted)
            .sorted(Comparator.comparingLong(KeySpan::getTimestamp))
            .toList()) {
      long first = Math.max(span.getFirst(), next.getOrDefault(log.partitionOf(span), 0L));
      if (first <= span.getLast()) {
        log.read(List.of(KeySpan.newBuilder(span).setFirst(first).build()), this::pass);
        next.put(log.partitionOf(span), span.getLast() + 1);
      }
    }
  }

  /** Publishes a value, and passes it on after all that came before it. */
  public <T extends SpecificRecord> void append(Topic<T> topic, T value) throws IOException {
    // The lock keeps another thread from taking in a record of this key in between.
    synchronized (log) {
      advance();
      Optional<ConsumerRecord<String, byte[]>> own = log.append(topic, key, value);
      if (own.isPresent()) {
        pass(own.get());
      } else {
        advance();
      }
    }
  }

  private void pass(ConsumerRecord<String, byte[]> record) throws IOException {
    sink.accept(record);
    next.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
  }
}
