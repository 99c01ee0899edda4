package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.UnavailableException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentLinkedDeque;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;

/** Reads records that are known to have been written, wherever they lie. Thread-safe. */
public final class RangeReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  /** Reading past this many records costs about as much as another request. */
  private static final int NEAR = 32;

  private static final int SMALL_FETCH_BYTES = 32 << 10;
  private static final int LARGE_FETCH_BYTES = 1 << 20;
  private static final int MANY_RECORDS = 200;

  private final Log log;

  /** Idle consumers, by the size of their fetches. A sink may read too, so one is not enough. */
  private final Map<Integer, Deque<Consumer<String, byte[]>>> idle =
      Map.of(
          SMALL_FETCH_BYTES,
          new ConcurrentLinkedDeque<>(),
          LARGE_FETCH_BYTES,
          new ConcurrentLinkedDeque<>());

  private interface Use {
    void apply(Consumer<String, byte[]> consumer) throws IOException;
  }

  public RangeReader(Log log) {
    this.log = log;
  }

  /** Passes on what is left of the ranges, each record once and each partition in order. */
  public void read(Collection<OffsetRange> ranges, Tail.Sink sink) throws IOException {
    if (!ranges.isEmpty()) {
      long records = ranges.stream().mapToLong(range -> range.last() - range.first() + 1).sum();
      borrow(
          records > MANY_RECORDS ? LARGE_FETCH_BYTES : SMALL_FETCH_BYTES,
          consumer -> read(consumer, ranges, sink));
    }
  }

  private void borrow(int bytes, Use use) throws IOException {
    Deque<Consumer<String, byte[]>> pool = Objects.requireNonNull(idle.get(bytes));
    Consumer<String, byte[]> consumer = pool.poll();
    if (consumer == null) {
      consumer =
          log.newConsumer(Map.of("fetch.max.wait.ms", 0, "max.partition.fetch.bytes", bytes));
    }
    try {
      use.apply(consumer);
    } finally {
      pool.push(consumer);
    }
  }

  /** Returns the offset at which an earlier leader epoch of each partition has ended. */
  Map<TopicPartition, Long> epochEnds(Map<TopicPartition, Integer> epochs) throws IOException {
    Map<TopicPartition, Long> ends = new HashMap<>();
    if (!epochs.isEmpty()) {
      borrow(
          SMALL_FETCH_BYTES,
          consumer -> {
            // A consumer takes a position back to the end of its epoch, provided it knows the
            // leader.
            consumer.assign(epochs.keySet());
            consumer.seekToEnd(epochs.keySet());
            for (TopicPartition partition : epochs.keySet()) {
              ends.put(partition, log.position(consumer, partition));
            }
            ends.forEach(
                (partition, end) ->
                    consumer.seek(
                        partition,
                        new OffsetAndMetadata(
                            end, Optional.ofNullable(epochs.get(partition)), "")));
            for (TopicPartition partition : epochs.keySet()) {
              ends.put(partition, log.position(consumer, partition));
            }
          });
    }
    return ends;
  }

  /** Returns the record at an offset, unless it has been removed. */
  public Optional<ConsumerRecord<String, byte[]>> read(TopicPartition partition, long offset)
      throws IOException {
    List<ConsumerRecord<String, byte[]>> found = new ArrayList<>();
    read(List.of(new OffsetRange(partition, offset, offset)), found::add);
    return found.stream().findFirst();
  }

  private void read(
      Consumer<String, byte[]> consumer, Collection<OffsetRange> ranges, Tail.Sink sink)
      throws IOException {
    Map<TopicPartition, Deque<OffsetRange>> left = new HashMap<>();
    ranges.stream()
        .sorted(Comparator.comparingLong(OffsetRange::first))
        .forEach(
            range ->
                left.computeIfAbsent(range.partition(), partition -> new ArrayDeque<>())
                    .add(range));
    consumer.assign(left.keySet());
    consumer.resume(left.keySet());
    left.forEach((partition, queue) -> consumer.seek(partition, queue.element().first()));
    StallTimeout patience = new StallTimeout(log);
    Map<TopicPartition, Long> reached = new HashMap<>();
    while (!left.isEmpty()) {
      for (TopicPartition partition : left.keySet()) {
        reached.put(partition, log.position(consumer, partition));
      }
      ConsumerRecords<String, byte[]> records = log.poll(consumer, POLL);
      for (ConsumerRecord<String, byte[]> record : records) {
        Deque<OffsetRange> queue =
            left.getOrDefault(
                new TopicPartition(record.topic(), record.partition()), new ArrayDeque<>());
        dropBefore(queue, record.offset());
        if (!queue.isEmpty() && queue.element().first() <= record.offset()) {
          sink.accept(record);
        }
      }
      for (TopicPartition partition : List.copyOf(left.keySet())) {
        Deque<OffsetRange> queue = Objects.requireNonNull(left.get(partition));
        long position = log.position(consumer, partition);
        if (position < reached.getOrDefault(partition, 0L)) {
          throw new UnavailableException("Kafka has lost records of " + partition);
        }
        dropBefore(queue, position);
        if (queue.isEmpty()) {
          left.remove(partition);
          consumer.pause(List.of(partition));
        } else if (queue.element().first() > position + NEAR) {
          consumer.seek(partition, queue.element().first());
        }
      }
      patience.note(!records.isEmpty() || left.isEmpty(), left.keySet());
    }
  }

  private static void dropBefore(Deque<OffsetRange> queue, long offset) {
    while (!queue.isEmpty() && queue.element().last() < offset) {
      queue.remove();
    }
  }

  @Override
  public void close() {
    idle.values()
        .forEach(
            pool -> pool.forEach(consumer -> consumer.close(CloseOptions.timeout(Duration.ZERO))));
  }
}
