package dev.bellows.messaging.internal.worker;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.kafka.StallTimeout;
import dev.bellows.messaging.internal.wire.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.IntPredicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.TopicPartition;

/**
 * Reads a queue's leases, and the next records that nobody has taken. One consumer does both, so
 * that either ends a wait. For one thread at a time.
 */
final class QueueReader implements AutoCloseable {
  /** A record ends the wait at once, so a shorter one would only make an idle worker cost more. */
  static final Duration POLL = Duration.ofMillis(250);

  private static final Duration DISCOVERY_INTERVAL = Duration.ofMillis(500);
  private static final int FETCH_BYTES = 128 << 10;

  private final Log log;
  private final Topic<?> topic;
  private final LeaseLog leases;

  private final Consumer<String, byte[]> consumer;

  /** For each partition, the next records. Each stays until the frontier has passed it. */
  private final Map<TopicPartition, Deque<ConsumerRecord<String, byte[]>>> fetched =
      new HashMap<>();

  private long discoveredAt;

  private record Head(
      ConsumerRecord<String, byte[]> record, Iterator<ConsumerRecord<String, byte[]>> rest) {}

  /** Starts where {@code leases} has got to. */
  QueueReader(Log log, Topic<?> topic, String worker, LeaseLog leases) {
    this.log = log;
    this.topic = topic;
    this.leases = leases;
    consumer =
        log.newConsumer(
            Map.of(
                "client.id",
                worker,
                "max.partition.fetch.bytes",
                FETCH_BYTES,
                "fetch.max.wait.ms",
                Bus.PATIENT_FETCH_MILLIS));
    consumer.assign(List.of(leases.partition()));
    consumer.seek(leases.partition(), leases.position());
  }

  Consumer<String, byte[]> consumer() {
    return consumer;
  }

  /** Begins to read the partitions that are new. */
  void discover() throws IOException {
    if (!fetched.isEmpty() && !log.hasPassed(DISCOVERY_INTERVAL, discoveredAt)) {
      return;
    }
    List<TopicPartition> partitions = log.partitions(topic);
    discoveredAt = log.nanos();
    if (partitions.size() > fetched.size()) {
      consumer.assign(Stream.concat(partitions.stream(), Stream.of(leases.partition())).toList());
      for (TopicPartition partition : partitions) {
        if (fetched.putIfAbsent(partition, new ArrayDeque<>()) == null) {
          consumer.seek(partition, frontier(partition));
        }
      }
    }
  }

  /**
   * Returns up to {@code most} untaken records, oldest first but in the order of each partition.
   */
  List<ConsumerRecord<String, byte[]>> oldest(int most, IntPredicate ofPartition) {
    Queue<Head> heads =
        new PriorityQueue<>(Comparator.comparingLong(head -> head.record().timestamp()));
    fetched.forEach(
        (partition, records) -> {
          dropTaken(partition, records);
          if (!records.isEmpty() && ofPartition.test(partition.partition())) {
            offerNext(heads, records.iterator());
          }
        });
    List<ConsumerRecord<String, byte[]>> oldest = new ArrayList<>();
    while (oldest.size() < most && !heads.isEmpty()) {
      Head head = heads.remove();
      oldest.add(head.record());
      offerNext(heads, head.rest());
    }
    return oldest;
  }

  private static void offerNext(
      Queue<Head> heads, Iterator<ConsumerRecord<String, byte[]>> records) {
    if (records.hasNext()) {
      heads.add(new Head(records.next(), records));
    }
  }

  /** Returns how far each partition has been read in which no untaken record was found. */
  Map<TopicPartition, Long> exhausted() throws IOException {
    Map<TopicPartition, Long> positions = new HashMap<>();
    for (Map.Entry<TopicPartition, Deque<ConsumerRecord<String, byte[]>>> entry :
        fetched.entrySet()) {
      if (entry.getValue().isEmpty()) {
        positions.put(entry.getKey(), log.position(consumer, entry.getKey()));
      }
    }
    return positions;
  }

  void readLeasesUpTo(long end) throws IOException {
    StallTimeout patience = new StallTimeout(log);
    for (long before = log.position(consumer, leases.partition()); before < end; ) {
      poll(POLL, true);
      long now = log.position(consumer, leases.partition());
      patience.note(now > before, List.of(leases.partition()));
      before = now;
    }
  }

  /** Reads leases, and if {@code fetching} also records of the partitions that have run out. */
  void poll(Duration wait, boolean fetching) throws IOException {
    for (Map.Entry<TopicPartition, Deque<ConsumerRecord<String, byte[]>>> entry :
        fetched.entrySet()) {
      TopicPartition partition = entry.getKey();
      dropTaken(partition, entry.getValue());
      if (!fetching || !entry.getValue().isEmpty()) {
        consumer.pause(List.of(partition));
        continue;
      }
      if (log.position(consumer, partition) < frontier(partition)) {
        consumer.seek(partition, frontier(partition));
      }
      consumer.resume(List.of(partition));
    }

    ConsumerRecords<String, byte[]> records = log.poll(consumer, wait);

    fetched.forEach(
        (partition, queue) ->
            records.records(partition).stream()
                .filter(record -> record.value() != null || !topic.isCompacted())
                .forEach(queue::add));
    try {
      for (ConsumerRecord<String, byte[]> record : records.records(leases.partition())) {
        leases.note(record);
      }
    } catch (IOException | RuntimeException e) {
      consumer.seek(leases.partition(), leases.position());
      throw e;
    }
    leases.silences().listened(log.nanos());
  }

  private void dropTaken(TopicPartition partition, Deque<ConsumerRecord<String, byte[]>> records) {
    while (!records.isEmpty() && records.element().offset() < frontier(partition)) {
      records.remove();
    }
  }

  private long frontier(TopicPartition partition) {
    return leases.table().frontier(partition.partition());
  }

  @Override
  public void close() {

    consumer.close(CloseOptions.timeout(Duration.ZERO));
  }
}
