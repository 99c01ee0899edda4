package dev.bellows.messaging.internal.job;

import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.LiveKeys;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Deletes from the compacted topics the jobs that ended long ago, and old chunks that never became
 * a job. A job that has not ended is kept whatever its age.
 *
 * <p>It keeps no state, and may break off or run twice at once: a job's record goes first, and old
 * records without a job are deleted in any case.
 */
public final class Retention {
  private static final Logger LOG = LoggerFactory.getLogger(Retention.class);

  /**
   * Kernels go before solutions, or their jobs would seem to be waiting again. A monitor removes a
   * status by itself, but may be away for as long as deletions are kept.
   */
  private static final List<Topic<?>> ORDER =
      List.of(
          Topic.GRAPHS,
          Topic.KERNELS,
          Topic.SNAPSHOTS,
          Topic.SOLUTIONS,
          Topic.CONTROL,
          Topic.CHUNKS,
          Topic.STATUS);

  private final Bus bus;
  private final long cutoff;

  /** The jobs that stay, with the time of their submission. */
  private final Map<String, Long> kept = new HashMap<>();

  private record Key(int partition, String key) {}

  private Retention(Bus bus, long cutoff) {
    this.bus = bus;
    this.cutoff = cutoff;
  }

  /** Removes the jobs that ended longer ago than {@code progress} keeps its events. */
  public static void expired(Bus bus) throws IOException {
    long retention = bus.retentionMillis(Topic.PROGRESS);
    if (retention >= 0) {
      endedBefore(bus, Math.max(0, System.currentTimeMillis() - retention));
    }
  }

  /** Removes the jobs whose last news is from before {@code cutoff}, in ms since 1970. */
  public static void endedBefore(Bus bus, long cutoff) throws IOException {
    Retention sweep = new Retention(bus, cutoff);
    sweep.findJobsToKeep();
    for (Topic<?> topic : ORDER) {
      sweep.clear(topic);
    }
  }

  private void findJobsToKeep() throws IOException {
    LiveKeys live = new LiveKeys();
    try (Tail graphs = Tail.fromStart(bus, Topic.GRAPHS)) {
      graphs.catchUp(
          record -> {
            if (!live.note(record)) {
              return;
            }
            if (record.value() == null) {
              kept.remove(record.key());
            } else {
              kept.put(record.key(), record.timestamp());
            }
          });
    }
    Set<String> ended = new HashSet<>();
    Set<String> recent = new HashSet<>();
    try (Tail outcomes = Tail.fromStart(bus, Topic.KERNELS, Topic.SOLUTIONS, Topic.DEAD_LETTERS)) {
      outcomes.catchUp(
          record -> {
            Long submitted = kept.get(record.key());
            // What is older than the submission is about an earlier job of that id.
            if (record.value() == null || submitted == null || record.timestamp() < submitted) {
              return;
            }
            if (record.timestamp() >= cutoff) {
              recent.add(record.key());
            } else if (endsJob(record)) {
              ended.add(record.key());
            }
          });
    }
    ended.removeAll(recent);
    kept.keySet().removeAll(ended);
  }

  private boolean endsJob(ConsumerRecord<String, byte[]> record) throws IOException {
    try {
      if (bus.isOf(Topic.KERNELS, record)) {
        return bus.decode(Topic.KERNELS, record).getSubmission().getSettings().getSolveMode()
            == SolveMode.KERNEL_ONLY;
      }
      return bus.isOf(Topic.SOLUTIONS, record)
          ? bus.decode(Topic.SOLUTIONS, record).getComplete()
          : bus.decode(Topic.DEAD_LETTERS, record).getEndsJob();
    } catch (BadInputException e) {
      LOG.warn("Ignoring a record: {}", e.getMessage());
      return false;
    }
  }

  private void clear(Topic<?> topic) throws IOException {
    Set<Key> doomed = new HashSet<>();
    Tail.Sink judge =
        record -> {
          if (record.key() == null) {
            return;
          }
          Key key = new Key(record.partition(), record.key());
          String job =
              topic.equals(Topic.CHUNKS) ? key.key().replaceFirst("/[^/]*/\\d+$", "") : key.key();
          if (record.value() != null && record.timestamp() < cutoff && !kept.containsKey(job)) {
            doomed.add(key);
          } else {
            doomed.remove(key);
          }
        };
    try (Tail tail = Tail.fromStart(bus, topic)) {
      if (topic.equals(Topic.CHUNKS)) {
        // Recent chunks are the bulk of all data, and their keys are never used twice.
        tail.readUpTo(cutoff, judge);
      } else {
        tail.catchUp(judge);
      }
    }
    List<Future<RecordMetadata>> deletions = new ArrayList<>();
    for (Key key : doomed) {
      deletions.add(bus.send(topic, key.partition(), key.key(), null));
    }
    for (Future<RecordMetadata> deletion : deletions) {
      bus.await(deletion);
    }
  }
}
