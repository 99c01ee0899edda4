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
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads all partitions of some topics in order, also those that are added, outside any consumer
 * group. For one thread at a time.
 */
public final class Tail implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration DISCOVERY_INTERVAL = Duration.ofMillis(500);

  private final Log log;
  private final List<Topic<?>> topics;
  private final Consumer<String, byte[]> consumer;
  private final Set<TopicPartition> assigned = new HashSet<>();
  private long discoveredAt;

  /** Takes records from a tail. */
  public interface Sink {
    void accept(ConsumerRecord<String, byte[]> record) throws IOException;
  }

  private Tail(
      Log log,
      List<Topic<?>> topics,
      List<TopicPartition> partitions,
      Map<String, Object> settings) {
    this.log = log;
    this.topics = topics;
    consumer = log.newConsumer(settings);
    discoveredAt = log.nanos();
    add(partitions);
  }

  /** Reads all that {@code topics} hold, and what comes later. */
  public static Tail fromStart(Log log, Topic<?>... topics) throws IOException {
    return fromStart(log, List.of(topics));
  }

  public static Tail fromStart(Log log, List<Topic<?>> topics) throws IOException {
    return new Tail(log, topics, log.partitionsNow(topics), Map.of());
  }

  /**
   * Reads what is written to {@code topics} after this call, for an onlooker: records come in
   * batches, up to a tenth of a second late, which spares the broker a fetch for each.
   */
  public static Tail fromNow(Log log, List<Topic<?>> topics) throws IOException {
    Map<TopicPartition, Log.End> ends = log.ends(log.partitionsNow(topics));
    Tail tail =
        new Tail(log, topics, List.copyOf(ends.keySet()), Map.of("fetch.min.bytes", 1 << 20));
    ends.forEach((partition, end) -> tail.seek(partition, end.offset()));
    return tail;
  }

  /** Reads a topic of one partition from an offset on. */
  public static Tail from(Log log, Topic<?> topic, long offset) {
    TopicPartition partition = new TopicPartition(log.name(topic), 0);
    Tail tail =
        new Tail(
            log,
            List.of(topic),
            List.of(partition),
            Map.of("fetch.max.wait.ms", Bus.PATIENT_FETCH_MILLIS));
    tail.seek(partition, offset);
    return tail;
  }

  private void add(Collection<TopicPartition> partitions) {
    List<TopicPartition> added = partitions.stream().filter(assigned::add).toList();
    if (!added.isEmpty()) {
      consumer.assign(assigned);
      added.forEach(partition -> consumer.seek(partition, 0));
    }
  }

  /** Returns the partitions, which may lack those that were added in the last seconds. */
  public Set<TopicPartition> partitions() throws IOException {
    if (log.hasPassed(DISCOVERY_INTERVAL, discoveredAt)) {
      for (Topic<?> topic : topics) {
        add(log.partitions(topic));
      }
      discoveredAt = log.nanos();
    }
    return new HashSet<>(assigned);
  }

  /** Asks the broker for partitions that have been added. */
  public void discover() throws IOException {
    add(log.partitionsNow(topics));
  }

  public long position(TopicPartition partition) throws IOException {
    if (!assigned.contains(partition)) {
      add(List.of(partition));
    }
    return log.position(consumer, partition);
  }

  public Map<TopicPartition, Long> positions() throws IOException {
    Map<TopicPartition, Long> positions = new HashMap<>();
    for (TopicPartition partition : assigned) {
      positions.put(partition, log.position(consumer, partition));
    }
    return positions;
  }

  public void seek(TopicPartition partition, long offset) {
    consumer.seek(partition, offset);
  }

  /** Passes on the records that have arrived, and waits up to {@code wait} if there are none. */
  public void poll(Duration wait, Sink sink) throws IOException {
    partitions();
    Map<TopicPartition, Long> unread = new HashMap<>();
    List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    log.poll(consumer, wait).forEach(records::add);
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
    Map<TopicPartition, Long> ends = new HashMap<>();
    log.ends(partitions()).forEach((partition, end) -> ends.put(partition, end.offset()));
    readUpTo(ends, sink);
  }

  public void readUpTo(Map<TopicPartition, Long> ends, Sink sink) throws IOException {
    readUpTo(ends, Long.MAX_VALUE, sink);
  }

  /** Stops early once about {@code most} offsets have been passed. */
  public void readUpTo(Map<TopicPartition, Long> ends, long most, Sink sink) throws IOException {
    StallTimeout patience = new StallTimeout(log);
    for (long behind = behind(ends), left = Math.max(0, behind - most); behind > left; ) {
      poll(POLL, sink);
      long before = behind;
      behind = behind(ends);
      patience.note(behind < before, ends.keySet());
    }
  }

  public long behind(Map<TopicPartition, Long> ends) throws IOException {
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
