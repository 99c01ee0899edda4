package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.UnavailableException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;

/** Reads partitions in order, outside any consumer group. For one thread at a time. */
public final class Tail implements AutoCloseable {
  private static final Duration POLL = Duration.ofMillis(100);
  private static final Duration MOMENT = Duration.ofMillis(250);
  private static final Duration PATIENCE = Duration.ofSeconds(30);

  private final Bus bus;
  private final KafkaConsumer<String, byte[]> consumer;
  private final Map<String, Integer> partitionCounts = new HashMap<>();
  private boolean caughtUpOnce;
  private long caughtUpAt;

  /** Takes records from a tail. */
  public interface Sink {
    void accept(ConsumerRecord<String, byte[]> record) throws IOException;
  }

  public Tail(Bus bus, Map<TopicPartition, Long> starts) {
    this(bus, starts, Map.of());
  }

  private Tail(Bus bus, Map<TopicPartition, Long> starts, Map<String, Object> settings) {
    this.bus = bus;
    consumer = bus.newConsumer(settings);
    consumer.assign(starts.keySet());
    starts.forEach(consumer::seek);
    starts.keySet().forEach(partition -> partitionCounts.merge(partition.topic(), 1, Integer::sum));
  }

  /** Reads all that {@code topics} hold, and what comes later. */
  public static Tail fromStart(Bus bus, Topic<?>... topics) throws IOException {
    Map<TopicPartition, Long> starts = new HashMap<>();
    for (Topic<?> topic : topics) {
      bus.partitions(topic).forEach(partition -> starts.put(partition, 0L));
    }
    return new Tail(bus, starts);
  }

  /**
   * Reads what is written to {@code topics} after this call, for an onlooker: records come in
   * batches, up to a tenth of a second late, which spares the broker a fetch for each.
   */
  public static Tail fromNow(Bus bus, List<Topic<?>> topics) throws IOException {
    List<TopicPartition> partitions = new ArrayList<>();
    for (Topic<?> topic : topics) {
      partitions.addAll(bus.partitions(topic));
    }
    return new Tail(bus, bus.offsets().ends(partitions), Map.of("fetch.min.bytes", 1 << 20));
  }

  /** Passes on the records that have arrived, and waits up to {@code wait} if there are none. */
  public void poll(Duration wait, Sink sink) throws IOException {
    Map<TopicPartition, Long> unread = new HashMap<>();
    List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    consumer.poll(wait).forEach(records::add);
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
    long asked = System.nanoTime();
    readUpTo(bus.offsets().ends(consumer.assignment()), sink);
    caughtUpOnce = true;
    caughtUpAt = asked;
  }

  /**
   * Passes on at least every record of {@code key} that was written before this call. A broker
   * spends far less on this than on the ends of all partitions.
   */
  public void catchUp(String key, Sink sink) throws IOException {
    if (!caughtUpOnce) {
      // A topic that has been given more partitions has old records of the key elsewhere.
      catchUp(sink);
      return;
    }
    List<TopicPartition> partitions = new ArrayList<>();
    partitionCounts.forEach(
        (topic, count) -> partitions.add(new TopicPartition(topic, Bus.partitionOf(key, count))));
    readUpTo(bus.offsets().ends(partitions), sink);
  }

  /**
   * Like {@link #catchUp(Sink)}, but may miss what was written in the last moment. It suits a look
   * that only saves work: a run of small jobs then shares one request.
   */
  public void keepUp(Sink sink) throws IOException {
    if (!caughtUpOnce || System.nanoTime() - caughtUpAt > MOMENT.toNanos()) {
      catchUp(sink);
    }
  }

  /** Publishes a record, and passes it on after all that came before it in its partition. */
  public <T extends SpecificRecord> void append(Topic<T> topic, String key, T value, Sink sink)
      throws IOException {
    ConsumerRecord<String, byte[]> own = bus.publishAndEcho(topic, key, value);
    TopicPartition partition = new TopicPartition(own.topic(), own.partition());
    if (consumer.position(partition) == own.offset()) {
      // Nobody else has written in between, so there is nothing to fetch.
      sink.accept(own);
      consumer.seek(partition, own.offset() + 1);
    } else {
      readUpTo(Map.of(partition, own.offset() + 1), sink);
    }
  }

  /** Passes on at least every record before the first, in its partition, from {@code time} on. */
  public void readUpTo(long time, Sink sink) throws IOException {
    Map<TopicPartition, Long> ends = new HashMap<>(bus.offsets().ends(consumer.assignment()));
    Map<TopicPartition, Long> query = new HashMap<>();
    ends.keySet().forEach(partition -> query.put(partition, time));
    consumer
        .offsetsForTimes(query)
        .forEach(
            (partition, first) -> {
              if (first != null) {
                ends.put(partition, first.offset());
              }
            });
    readUpTo(ends, sink);
  }

  public void readUpTo(Map<TopicPartition, Long> ends, Sink sink) throws IOException {
    long lastAdvance = System.nanoTime();
    long behind = behind(ends);
    while (behind > 0) {
      poll(POLL, sink);
      long before = behind;
      behind = behind(ends);
      if (behind < before) {
        lastAdvance = System.nanoTime();
      } else if (System.nanoTime() - lastAdvance > PATIENCE.toNanos()) {
        throw new UnavailableException(
            "Kafka has sent nothing of " + ends.keySet() + " for " + PATIENCE.toSeconds() + " s");
      }
    }
  }

  private long behind(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .mapToLong(end -> Math.max(0, end.getValue() - consumer.position(end.getKey())))
        .sum();
  }

  @Override
  public void close() {
    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
