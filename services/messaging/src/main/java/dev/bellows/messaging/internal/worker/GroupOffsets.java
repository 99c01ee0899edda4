package dev.bellows.messaging.internal.worker;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Lease;
import dev.bellows.schemas.LeaseSnapshot;
import io.micrometer.core.instrument.Gauge;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The consumer group of a queue, which no worker of this version joins. Its offsets show the lag to
 * Kafka's tools, and are where workers of 0.1.0 have left off or would go on. Thread-safe.
 */
final class GroupOffsets {
  private static final Logger LOG = LoggerFactory.getLogger(GroupOffsets.class);
  private static final Pattern NOTE = Pattern.compile("attempt=(\\d{1,9})(?: deaths=(\\d{1,9}))?");

  /** Offsets expire unless they are committed again. */
  private static final Duration REFRESH = Duration.ofHours(1);

  private final Bus bus;
  private final Topic<?> queue;
  private final AtomicLong waiting = new AtomicLong();
  private final AtomicLong open = new AtomicLong();
  private volatile @Nullable LeaseSnapshot table;
  private volatile @Nullable Map<TopicPartition, OffsetAndMetadata> inherited;
  private Map<TopicPartition, OffsetAndMetadata> committed = Map.of();
  private long committedAt;
  private boolean standingBy;

  GroupOffsets(Bus bus, Topic<?> queue) {
    this.bus = bus;
    this.queue = queue;
    Gauge.builder("bellows.queue.waiting", waiting::get)
        .description("Records that no worker has taken up yet")
        .tag("topic", queue.name())
        .register(bus.meters());
    Gauge.builder("bellows.queue.open", open::get)
        .description("Records that have been taken up and are not done")
        .tag("topic", queue.name())
        .register(bus.meters());
  }

  /**
   * Returns the offsets that the group had when it was found empty, or null while it has members.
   */
  @Nullable Map<TopicPartition, OffsetAndMetadata> inherited() {
    return inherited;
  }

  /** Takes the table whose offsets are to be committed. It must hold what was inherited. */
  void show(LeaseSnapshot present) {
    table = present;
  }

  /** Returns the attempts and the deaths that a committed note tells of. */
  static int[] history(OffsetAndMetadata offset) {
    Matcher note = NOTE.matcher(offset.metadata());
    return note.matches()
        ? new int[] {
          Integer.parseInt(note.group(1)),
          note.group(2) == null ? 0 : Integer.parseInt(note.group(2))
        }
        : new int[2];
  }

  /** Commits what has changed, or finds out whether the older workers have left. */
  synchronized void sync() throws IOException {
    String group = bus.group(queue);
    LeaseSnapshot present = table;
    if (inherited == null) {
      boolean older = bus.offsets().hasMembers(group);
      if (older != standingBy) {
        LOG.info(
            older
                ? "Standing by while older workers are in the group {}"
                : "The older workers have left the group {}",
            group);
      }
      standingBy = older;
      table = null;
      inherited = older ? null : bus.offsets().committed(group);
    } else if (present != null) {
      Map<TopicPartition, OffsetAndMetadata> floors = floors(present);
      if (!floors.isEmpty()
          && (!floors.equals(committed) || System.nanoTime() - committedAt > REFRESH.toNanos())) {
        if (bus.offsets().commit(group, floors)) {
          committed = floors;
          committedAt = System.nanoTime();
        } else {
          inherited = null;
        }
      }
    }
  }

  private Map<TopicPartition, OffsetAndMetadata> floors(LeaseSnapshot present) {
    Map<TopicPartition, OffsetAndMetadata> floors = new HashMap<>();
    for (int partition = 0; partition < present.getFrontiers().size(); partition++) {
      floors.put(
          new TopicPartition(bus.name(queue), partition),
          new OffsetAndMetadata(present.getFrontiers().get(partition)));
    }
    for (Lease lease : present.getOpen()) {
      floors.merge(
          new TopicPartition(bus.name(queue), lease.getPartition()),
          new OffsetAndMetadata(
              lease.getOffset(), "attempt=" + lease.getAttempt() + " deaths=" + lease.getDeaths()),
          (a, b) -> a.offset() <= b.offset() ? a : b);
    }
    return floors;
  }

  /** Brings the gauges up to date. */
  void measure() throws IOException {
    LeaseSnapshot present = table;
    if (present != null) {
      long written =
          bus.offsets().ends(bus.partitions(queue)).values().stream().mapToLong(end -> end).sum();
      waiting.set(
          Math.max(
              0, written - present.getFrontiers().stream().mapToLong(frontier -> frontier).sum()));
      open.set(present.getOpen().size());
    }
  }
}
