package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads all partitions of some topics in order, also those that are added, outside any consumer
 * group. For one thread at a time.
 */
public final class Tail implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration DISCOVERY_INTERVAL = Duration.ofMillis(500);

  private final Bus bus;
  private final List<Topic<?>> topics;
  private final KafkaConsumer<String, byte[]> consumer;
  private long discoveredAt = System.nanoTime();

  /** Takes records from a tail. */
  public interface Sink {
    void accept(ConsumerRecord<String, byte[]> record) throws IOException;
  }

  private Tail(
      Bus bus,
      List<Topic<?>> topics,
      List<TopicPartition> partitions,
      Map<String, Object> settings) {
    this.bus = bus;
    this.topics = topics;
    consumer = bus.newConsumer(settings);
    add(partitions);
  }

  /** Reads all that {@code topics} hold, and what comes later. */
  public static Tail fromStart(Bus bus, Topic<?>... topics) throws IOException {
    return fromStart(bus, List.of(topics));
  }

  static Tail fromStart(Bus bus, List<Topic<?>> topics) throws IOException {
    return new Tail(bus, topics, bus.topics().partitionsNow(topics), Map.of());
  }

  /**
   * Reads what is written to {@code topics} after this call, for an onlooker: records come in
   * batches, up to a tenth of a second late, which spares the broker a fetch for each.
   */
  public static Tail fromNow(Bus bus, List<Topic<?>> topics) throws IOException {
    Map<TopicPartition, Long> ends = bus.offsets().ends(bus.topics().partitionsNow(topics));
    Tail tail =
        new Tail(bus, topics, List.copyOf(ends.keySet()), Map.of("fetch.min.bytes", 1 << 20));
    ends.forEach(tail::seek);
    return tail;
  }

  /** Reads a topic of one partition from an offset on. */
  public static Tail from(Bus bus, Topic<?> topic, long offset) {
    TopicPartition partition = new TopicPartition(bus.name(topic), 0);
    Tail tail =
        new Tail(
            bus,
            List.of(topic),
            List.of(partition),
            Map.of("fetch.max.wait.ms", Bus.PATIENT_FETCH_MILLIS));
    tail.seek(partition, offset);
    return tail;
  }

  private void add(Collection<TopicPartition> partitions) {
    Set<TopicPartition> added = new HashSet<>(partitions);
    added.removeAll(consumer.assignment());
    if (!added.isEmpty()) {
      consumer.assign(Stream.concat(consumer.assignment().stream(), added.stream()).toList());
      added.forEach(partition -> consumer.seek(partition, 0));
    }
  }

  /** Returns the partitions, which may lack those that were added in the last seconds. */
  Set<TopicPartition> partitions() throws IOException {
    if (System.nanoTime() - discoveredAt > DISCOVERY_INTERVAL.toNanos()) {
      for (Topic<?> topic : topics) {
        add(bus.partitions(topic));
      }
      discoveredAt = System.nanoTime();
    }
    return consumer.assignment();
  }

  /** Asks the broker for partitions that have been added. */
  void discover() throws IOException {
    add(bus.topics().partitionsNow(topics));
  }

  long position(TopicPartition partition) throws IOException {
    add(List.of(partition));
    return bus.position(consumer, partition);
  }

  void seek(TopicPartition partition, long offset) {
    consumer.seek(partition, offset);
  }

  /** Passes on the records that have arrived, and waits up to {@code wait} if there are none. */
  public void poll(Duration wait, Sink sink) throws IOException {
    partitions();
    Map<TopicPartition, Long> unread = new HashMap<>();
    List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    bus.poll(consumer, wait).forEach(records::add);
    int taken = 0;
    try {
      for (; taken < records.size(); taken++) {
        sink.accept(records.get(taken));
      }
    } finally {
      // If the sink failed, as when the registry is away, the next poll offers the rest again.
      for (ConsumerRecord<String, byte[]> record : records.subList(taken, records.size())) {
        unread.putIfAbsent(new TopicPartition(record.topic(), record.partition()), record.offset());
      }
      unread.forEach(consumer::seek);
    }
  }

  /** Passes on at least every record that was written before this call. */
  public void catchUp(Sink sink) throws IOException {
    readUpTo(bus.offsets().ends(partitions()), sink);
  }

  void readUpTo(Map<TopicPartition, Long> ends, Sink sink) throws IOException {
    Patience patience = new Patience();
    for (long behind = behind(ends); behind > 0; ) {
      poll(POLL, sink);
      long before = behind;
      behind = behind(ends);
      patience.note(behind < before, ends.keySet());
    }
  }

  long behind(Map<TopicPartition, Long> ends) throws IOException {
    long records = 0;
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      records += Math.max(0, end.getValue() - position(end.getKey()));
    }
    return records;
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
