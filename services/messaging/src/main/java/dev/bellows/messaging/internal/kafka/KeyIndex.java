package dev.bellows.messaging.internal.kafka;

import dev.bellows.core.BadInputException;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.IndexRecord;
import dev.bellows.schemas.KeySpan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Finds the records of a key without reading those of others, by a hash table on the topic {@code
 * index}. Kafka reads by offset, so the root holds the offset of each bucket.
 *
 * <p>The index is a cache. It tells only where to read, a root and its buckets never change, and
 * without them all is read from the start. So any number of processes may write it. Thread-safe.
 */
public final class KeyIndex {
  /** The topics that are keyed by job. */
  public static final List<Topic<?>> TOPICS =
      List.of(
          Topic.GRAPHS,
          Topic.SNAPSHOTS,
          Topic.KERNELS,
          Topic.SOLUTIONS,
          Topic.CONTROL,
          Topic.PROGRESS,
          Topic.DEAD_LETTERS,
          Topic.FAILURES,
          Topic.CLAIMS);

  static final int BUCKETS = 4_096;
  static final String ROOT_KEY = "root";
  private static final Logger LOG = LoggerFactory.getLogger(KeyIndex.class);
  private static final int CACHED_SPANS = 100_000;

  private final Bus bus;
  private final Map<Long, List<KeySpan>> cache = new LinkedHashMap<>(16, 0.75f, true);
  private int cachedSpans;

  /**
   * Guards the two fields below. The cache has another lock, so that no lookup waits for Kafka on
   * behalf of the indexer.
   */
  private final Object searching = new Object();

  private Root latest = Root.NONE;
  private long searchedTo;

  /** The index as of one checkpoint. */
  record Root(long offset, List<Long> buckets, Map<String, List<Long>> ends) {
    static final Root NONE = new Root(-1, Collections.nCopies(BUCKETS, -1L), Map.of());

    /** Returns the offset before which the partition is indexed. */
    long end(Topic<?> topic, int partition) {
      List<Long> offsets = ends.getOrDefault(topic.name(), List.of());
      return partition < offsets.size() ? offsets.get(partition) : 0;
    }
  }

  /** Compaction has taken a bucket from under a root. */
  static final class Outdated extends Exception {
    private static final long serialVersionUID = 1L;
  }

  KeyIndex(Bus bus) {
    this.bus = bus;
  }

  static int bucketOf(String key) {
    return Bus.partitionOf(key, BUCKETS);
  }

  private TopicPartition partition() {
    return new TopicPartition(bus.name(Topic.INDEX), 0);
  }

  /** Returns the last root that has been written, unless that has proved to be of no use. */
  Root root() throws IOException {
    synchronized (searching) {
      return search();
    }
  }

  private Root search() throws IOException {
    long end = bus.offsets().end(partition());
    // The root is last, unless a checkpoint is being written or has broken off.
    for (long to = end, count = 1; to > searchedTo; to -= count, count *= 16) {
      List<ConsumerRecord<String, byte[]>> roots = new ArrayList<>();
      bus.reader()
          .read(
              List.of(new OffsetRange(partition(), Math.max(searchedTo, to - count), to - 1)),
              record -> {
                if (ROOT_KEY.equals(record.key())) {
                  roots.add(0, record);
                }
              });
      if (!roots.isEmpty()) {
        Map<String, String> ids = bus.topics().ids(TOPICS);
        latest =
            decode(roots.get(0))
                .filter(
                    root -> root.getBuckets().size() == BUCKETS && root.getTopicIds().equals(ids))
                .map(root -> new Root(roots.get(0).offset(), root.getBuckets(), root.getEnds()))
                .orElse(Root.NONE);
        break;
      }
    }
    searchedTo = end;
    return latest;
  }

  /** Gives up a root that is outdated, until a later one is written. */
  void discard(Root root) {
    synchronized (searching) {
      if (latest.offset() == root.offset()) {
        latest = Root.NONE;
      }
    }
  }

  /** Returns the spans in some buckets, by their numbers. */
  Map<Integer, List<KeySpan>> buckets(Root root, Collection<Integer> numbers)
      throws IOException, Outdated {
    Map<Integer, List<KeySpan>> found = new HashMap<>();
    Map<Long, Integer> wanted = new HashMap<>();
    for (int number : numbers) {
      long offset = root.buckets().get(number);
      List<KeySpan> spans = offset < 0 ? List.of() : cached(offset);
      if (spans == null) {
        wanted.put(offset, number);
      } else {
        found.put(number, spans);
      }
    }
    bus.reader()
        .read(
            wanted.keySet().stream()
                .map(offset -> new OffsetRange(partition(), offset, offset))
                .toList(),
            record ->
                decode(record)
                    .ifPresent(
                        bucket -> {
                          found.put(
                              Objects.requireNonNull(wanted.remove(record.offset())),
                              bucket.getSpans());
                          remember(record.offset(), bucket.getSpans());
                        }));
    if (!wanted.isEmpty()) {
      throw new Outdated();
    }
    return found;
  }

  private synchronized @Nullable List<KeySpan> cached(long offset) {
    return cache.get(offset);
  }

  synchronized void remember(long offset, List<KeySpan> spans) {
    cache.put(offset, spans);
    cachedSpans += spans.size() + 1;
    for (Iterator<List<KeySpan>> oldest = cache.values().iterator();
        cachedSpans > CACHED_SPANS && oldest.hasNext();
        oldest.remove()) {
      cachedSpans -= oldest.next().size() + 1;
    }
  }

  /** Returns how many records a reader has to go through because they are not indexed yet. */
  public long backlog() throws IOException {
    Root root = root();
    long records = 0;
    List<TopicPartition> partitions = new ArrayList<>();
    for (Topic<?> topic : TOPICS) {
      for (TopicPartition partition : bus.partitions(topic)) {
        partitions.add(partition);
        records -= root.end(topic, partition.partition());
      }
    }
    return records + bus.offsets().ends(partitions).values().stream().mapToLong(end -> end).sum();
  }

  private Optional<IndexRecord> decode(ConsumerRecord<String, byte[]> record) throws IOException {
    try {
      return Optional.of(bus.decode(Topic.INDEX, record));
    } catch (BadInputException e) {
      LOG.warn("Doing without the index: {}", e.getMessage());
      return Optional.empty();
    }
  }
}
