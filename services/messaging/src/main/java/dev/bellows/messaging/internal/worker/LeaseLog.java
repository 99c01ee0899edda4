package dev.bellows.messaging.internal.worker;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.OffsetRange;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Lease;
import dev.bellows.schemas.LeaseRecord;
import dev.bellows.schemas.LeaseSnapshot;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;

/**
 * One worker's copy of a {@link LeaseTable}, and its way to change it. For one thread at a time.
 */
final class LeaseLog {

  /** A new worker reads about this many records. */
  private static final int SNAPSHOT_INTERVAL = 200;

  /** A topic that was made beforehand may keep its records only for some time. */
  private static final Duration SNAPSHOT_LIFE = Duration.ofHours(1);

  private final Bus bus;
  private final Topic<LeaseRecord> topic;
  private final String worker;
  private final String queueId;

  /** By this process's clock, so that no other's matters. */
  private final Map<LeaseTable.Slot, Long> heard = new HashMap<>();

  private LeaseTable table = new LeaseTable();
  private long position;
  private long snapshotOffset;
  private long snapshotAt = System.nanoTime();
  private long listeningSince = System.nanoTime();

  /** Reads back from the end of the topic to its last snapshot. */
  LeaseLog(Bus bus, Topic<?> queue, String worker) throws IOException {
    this.bus = bus;
    this.topic = queue.leases();
    this.worker = worker;
    queueId = Objects.requireNonNull(bus.topics().ids(List.of(queue)).get(bus.name(queue)));
    List<LeaseSnapshot> found = new ArrayList<>();
    for (long to = bus.offsets().end(partition()), count = 2L * SNAPSHOT_INTERVAL;
        to > 0 && found.isEmpty();
        to -= count, count *= 8) {
      bus.reader()
          .read(
              List.of(new OffsetRange(partition(), Math.max(0, to - count), to - 1)),
              record -> decode(record).map(LeaseRecord::getSnapshot).ifPresent(found::add));
    }
    found.stream()
        .max(Comparator.comparingLong(LeaseSnapshot::getUpTo))
        .ifPresent(
            snapshot -> {
              table = new LeaseTable(snapshot);
              position = snapshot.getUpTo();
              snapshotOffset = position;
            });
  }

  TopicPartition partition() {
    return new TopicPartition(bus.name(topic), 0);
  }

  LeaseTable table() {
    return table;
  }

  /** Returns the offset of the next record to take in. */
  long position() {
    return position;
  }

  void note(ConsumerRecord<String, byte[]> record) throws IOException {
    Optional<LeaseRecord> read = decode(record);
    position = record.offset() + 1;
    if (read.isEmpty()) {
      return;
    }
    for (Lease change : read.get().getLeases()) {
      if (table.apply(change, record.offset())) {
        LeaseTable.Slot slot = LeaseTable.Slot.of(change);
        heard.compute(slot, (same, before) -> table.get(slot) == null ? null : System.nanoTime());
      }
    }
    if (read.get().getSnapshot() != null) {
      snapshotOffset = record.offset();
      snapshotAt = System.nanoTime();
    }
  }

  /**
   * Returns for how long nothing has been heard of an open lease, while this worker was listening.
   */
  Duration silence(Lease lease) {
    long now = System.nanoTime();
    return Duration.ofNanos(
        Math.min(
            now - heard.getOrDefault(LeaseTable.Slot.of(lease), listeningSince),
            now - listeningSince));
  }

  /** Notes that this worker has been cut off, so that the silence of others has meant nothing. */
  void resume() {
    listeningSince = System.nanoTime();
  }

  boolean needsSnapshot() {
    return position > 0 && System.nanoTime() - snapshotAt > SNAPSHOT_LIFE.toNanos();
  }

  /** Starts to write changes. They count, or not, once they have been read back. */
  Future<RecordMetadata> send(List<Lease> changes) throws IOException {
    boolean due = position - snapshotOffset >= SNAPSHOT_INTERVAL || needsSnapshot();
    if (due) {
      snapshotOffset = position;
      snapshotAt = System.nanoTime();
    }
    return bus.sendLease(
        topic, worker, new LeaseRecord(queueId, changes, due ? table.snapshot(position) : null));
  }

  private Optional<LeaseRecord> decode(ConsumerRecord<String, byte[]> record) throws IOException {
    return bus.tryDecode(topic, record).filter(read -> read.getQueueId().equals(queueId));
  }
}
