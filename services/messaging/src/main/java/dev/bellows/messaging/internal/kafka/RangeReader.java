package dev.bellows.messaging.internal.kafka;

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
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads records that are known to have been written, wherever they lie. Thread-safe. */
public final class RangeReader implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);

  /** Reading past this many records costs about as much as another request. */
  private static final int NEAR = 32;

  private static final int SMALL_FETCH_BYTES = 32 << 10;
  private static final int LARGE_FETCH_BYTES = 1 << 20;
  private static final int MANY_RECORDS = 200;

  private final Bus bus;

  /** Idle consumers, by the size of their fetches. A sink may read too, so one is not enough. */
  private final Map<Integer, Deque<KafkaConsumer<String, byte[]>>> idle =
      Map.of(
          SMALL_FETCH_BYTES,
          new ConcurrentLinkedDeque<>(),
          LARGE_FETCH_BYTES,
          new ConcurrentLinkedDeque<>());

  RangeReader(Bus bus) {
    this.bus = bus;
  }

  /** Passes on what is left of the ranges, each record once and each partition in order. */
  public void read(Collection<OffsetRange> ranges, Tail.Sink sink) throws IOException {
    if (ranges.isEmpty()) {
      return;
    }
    int bytes =
        ranges.stream().mapToLong(range -> range.last() - range.first() + 1).sum() > MANY_RECORDS
            ? LARGE_FETCH_BYTES
            : SMALL_FETCH_BYTES;
    Deque<KafkaConsumer<String, byte[]>> pool = Objects.requireNonNull(idle.get(bytes));
    KafkaConsumer<String, byte[]> consumer = pool.poll();
    if (consumer == null) {
      consumer =
          bus.newConsumer(Map.of("fetch.max.wait.ms", 0, "max.partition.fetch.bytes", bytes));
    }
    try {
      read(consumer, ranges, sink);
    } finally {
      pool.push(consumer);
    }
  }

  /** Returns the record at an offset, unless it has been removed. */
  public Optional<ConsumerRecord<String, byte[]>> read(TopicPartition partition, long offset)
      throws IOException {
    List<ConsumerRecord<String, byte[]>> found = new ArrayList<>();
    read(List.of(new OffsetRange(partition, offset, offset)), found::add);
    return found.stream().findFirst();
  }

  private void read(
      KafkaConsumer<String, byte[]> consumer, Collection<OffsetRange> ranges, Tail.Sink sink)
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
    Patience patience = new Patience();
    while (!left.isEmpty()) {
      ConsumerRecords<String, byte[]> records = bus.poll(consumer, POLL);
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
        long position = bus.position(consumer, partition);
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
