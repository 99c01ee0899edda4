package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.KeySpan;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Reads topics by key, at a cost that does not grow with them: it takes what is old from the {@link
 * KeyIndex}, and follows the topics from where that ends. Thread-safe.
 *
 * <p>It remembers only where records lie, and reads them when asked. So a deletion counts even if
 * compaction has removed it before it was seen, as the records before it are gone too.
 */
public final class KeyedLog implements AutoCloseable {
  private static final Duration MOMENT = Duration.ofMillis(250);

  /** With more records to read, or more keys to remember, a newer root is looked for. */
  private static final int FAR_BEHIND = 2_000;

  private static final int MANY_KEYS = 10_000;

  private final Bus bus;
  private final Map<String, Topic<?>> topics = new HashMap<>();
  private final Tail tail;
  private final boolean indexed;

  /** The spans of the records since the root. */
  private final Map<String, List<KeySpan>> recent = new HashMap<>();

  private KeyIndex.Root root = KeyIndex.Root.NONE;
  private long caughtUpAt = System.nanoTime() - MOMENT.toNanos();
  private long rebasedAt = caughtUpAt;

  public KeyedLog(Bus bus, List<Topic<?>> read) throws IOException {
    this.bus = bus;
    read.forEach(topic -> topics.put(bus.name(topic), topic));
    indexed = KeyIndex.TOPICS.containsAll(read);
    tail = Tail.fromStart(bus, read);
    try {
      rebase();
    } catch (IOException | RuntimeException e) {
      tail.close();
      throw e;
    }
  }

  private void rebase() throws IOException {
    rebasedAt = System.nanoTime();
    KeyIndex.Root latest = indexed ? bus.index().root() : root;
    if (latest.offset() != root.offset()) {
      Set<TopicPartition> partitions = tail.partitions();
      root = latest;
      recent.clear();
      partitions.forEach(
          partition ->
              tail.seek(partition, root.end(topicOf(partition.topic()), partition.partition())));
    }
  }

  private Topic<?> topicOf(String name) {
    return Objects.requireNonNull(topics.get(name));
  }

  private void note(ConsumerRecord<String, byte[]> record) {
    Topic<?> topic = topicOf(record.topic());
    // A partition that was found after the root was taken is read from its start.
    if (record.key() != null && record.offset() >= root.end(topic, record.partition())) {
      Spans.add(
          recent.computeIfAbsent(record.key(), key -> new ArrayList<>()), Spans.of(topic, record));
    }
  }

  /** Takes in all that was written before this call. */
  public synchronized void catchUp() throws IOException {
    long asked = System.nanoTime();
    Map<TopicPartition, Long> ends = bus.offsets().ends(tail.partitions());
    if (tail.behind(ends) > FAR_BEHIND || recent.size() > MANY_KEYS) {
      rebase();
    }
    tail.readUpTo(ends, this::note);
    caughtUpAt = asked;
  }

  /** Like {@link #catchUp()}, also on partitions that were added a moment ago. */
  public synchronized void catchUpEverywhere() throws IOException {
    tail.discover();
    catchUp();
  }

  /**
   * Like {@link #catchUp()}, but may miss what was written in the last moment. It suits a look that
   * only saves work: a run of small jobs then shares one request.
   */
  public synchronized void keepUp() throws IOException {
    if (System.nanoTime() - caughtUpAt > MOMENT.toNanos()) {
      catchUp();
    }
  }

  /**
   * Like {@link #keepUp()}, but makes sure of what it finds of {@code key} on the topics {@code
   * found}: that may be of an earlier job of this id, which was deleted in the last moment.
   */
  public synchronized void keepUp(String key, List<Topic<?>> found) throws IOException {
    keepUp();
    if (spans(key).stream()
        .anyMatch(
            span ->
                !Spans.isEmpty(span) && found.contains(topicOf(bus.prefixed(span.getTopic()))))) {
      catchUp();
    }
  }

  /**
   * Takes in all of {@code key} that was written before this call. A broker spends far less on this
   * than on the ends of all partitions.
   */
  synchronized void catchUp(String key) throws IOException {
    keepUp();
    Set<TopicPartition> partitions = new HashSet<>();
    for (Topic<?> topic : topics.values()) {
      partitions.add(new TopicPartition(bus.name(topic), partitionFor(key, topic)));
    }
    tail.readUpTo(bus.offsets().ends(partitions), this::note);
  }

  /** Takes in what has arrived, without waiting. */
  public synchronized void poll() throws IOException {
    tail.poll(Duration.ZERO, this::note);
    if (recent.size() > MANY_KEYS && System.nanoTime() - rebasedAt > MOMENT.toNanos()) {
      catchUp();
    }
  }

  /** A key stays where it is when partitions are added, so that its records keep their order. */
  private int partitionFor(String key, Topic<?> topic) throws IOException {
    int byHash = Bus.partitionOf(key, bus.partitions(topic).size());
    return spans(key).stream()
        .filter(span -> !Spans.isEmpty(span) && span.getTopic().equals(topic.name()))
        .max(Comparator.comparingLong(KeySpan::getTimestamp))
        .map(KeySpan::getPartition)
        .orElse(byHash);
  }

  /**
   * Publishes a record and takes it in. Returns it only if nobody else can have written in between.
   */
  synchronized <T extends SpecificRecord> Optional<ConsumerRecord<String, byte[]>> append(
      Topic<T> topic, String key, T value) throws IOException {
    ConsumerRecord<String, byte[]> own =
        bus.publishAndEcho(topic, partitionFor(key, topic), key, value);
    TopicPartition partition = new TopicPartition(own.topic(), own.partition());
    if (tail.position(partition) == own.offset()) {
      note(own);
      tail.seek(partition, own.offset() + 1);
      return Optional.of(own);
    }
    tail.readUpTo(Map.of(partition, own.offset() + 1), this::note);
    return Optional.empty();
  }

  /**
   * Returns where the records of {@code key} lie and when it was deleted, as far as has been taken
   * in.
   */
  public List<KeySpan> spans(String key) throws IOException {
    return spans(Set.of(key), Set.of(KeyIndex.bucketOf(key)));
  }

  /** Returns the spans of all keys, in {@code parts} of about equal size, of which this is one. */
  public List<KeySpan> spans(int part, int parts) throws IOException {
    return spans(
        null,
        IntStream.range(part * KeyIndex.BUCKETS / parts, (part + 1) * KeyIndex.BUCKETS / parts)
            .boxed()
            .collect(Collectors.toSet()));
  }

  public List<KeySpan> spans(Set<String> keys) throws IOException {
    return spans(keys, keys.stream().map(KeyIndex::bucketOf).collect(Collectors.toSet()));
  }

  private synchronized List<KeySpan> spans(@Nullable Set<String> keys, Set<Integer> buckets)
      throws IOException {
    Map<String, List<KeySpan>> byKey = new HashMap<>();
    for (List<KeySpan> bucket : indexedSpans(buckets).values()) {
      for (KeySpan span : bucket) {
        if ((keys == null || keys.contains(span.getKey()))
            && topics.containsKey(bus.prefixed(span.getTopic()))) {
          byKey.computeIfAbsent(span.getKey(), key -> new ArrayList<>()).add(span);
        }
      }
    }
    for (String key : keys == null ? recent.keySet() : keys) {
      if (keys != null || buckets.contains(KeyIndex.bucketOf(key))) {
        for (KeySpan span : recent.getOrDefault(key, List.of())) {
          Spans.add(byKey.computeIfAbsent(key, unused -> new ArrayList<>()), span);
        }
      }
    }
    return byKey.values().stream().flatMap(List::stream).toList();
  }

  private Map<Integer, List<KeySpan>> indexedSpans(Set<Integer> buckets) throws IOException {
    while (true) {
      try {
        return bus.index().buckets(root, buckets);
      } catch (KeyIndex.Outdated e) {
        bus.index().discard(root);
        rebase();
        catchUp();
      }
    }
  }

  /** Passes on the records that are left in {@code spans}, each partition in order. */
  public void read(Collection<KeySpan> spans, Tail.Sink sink) throws IOException {
    Map<Source, KeySpan> sources = new HashMap<>();
    spans.stream()
        .filter(span -> !Spans.isEmpty(span))
        .forEach(span -> sources.put(new Source(span.getKey(), partitionOf(span)), span));
    bus.reader()
        .read(
            sources.values().stream()
                .map(span -> new OffsetRange(partitionOf(span), span.getFirst(), span.getLast()))
                .toList(),
            record -> {
              KeySpan span =
                  sources.get(
                      new Source(
                          String.valueOf(record.key()),
                          new TopicPartition(record.topic(), record.partition())));
              if (span != null
                  && record.key() != null
                  && record.value() != null
                  && record.offset() >= span.getFirst()
                  && record.offset() <= span.getLast()) {
                sink.accept(record);
              }
            });
  }

  private record Source(String key, TopicPartition partition) {}

  TopicPartition partitionOf(KeySpan span) {
    return new TopicPartition(bus.prefixed(span.getTopic()), span.getPartition());
  }

  /**
   * Passes on the records of {@code key} on one topic, those of the partition that was written last
   * at the end.
   */
  public void read(String key, Topic<?> topic, Tail.Sink sink) throws IOException {
    for (KeySpan span :
        spans(key).stream()
            .filter(span -> span.getTopic().equals(topic.name()))
            .sorted(Comparator.comparingLong(KeySpan::getTimestamp))
            .toList()) {
      read(List.of(span), sink);
    }
  }

  public boolean contains(String key, Topic<?> topic) throws IOException {
    AtomicBoolean found = new AtomicBoolean();
    read(key, topic, record -> found.set(true));
    return found.get();
  }

  /**
   * Returns whether the key of a record that was read elsewhere is known to have been deleted
   * since.
   */
  public synchronized boolean isDeleted(String key, TopicPartition partition, long offset)
      throws IOException {
    List<KeySpan> spans = spans(key);
    return offset < tail.position(partition)
        && spans.stream()
            .noneMatch(
                span ->
                    partitionOf(span).equals(partition)
                        && !Spans.isEmpty(span)
                        && span.getFirst() <= offset);
  }

  /**
   * Writes a new root, which has some or all of what has been written since this one.
   *
   * @param most the records to take in at most, which bounds the memory that it takes
   * @param onlooker is given those records
   * @param obsolete says which keys to leave out, given all their spans
   * @return false if the old root has proved outdated, so that the next call starts afresh
   */
  public synchronized boolean checkpoint(
      int most, Tail.Sink onlooker, Predicate<List<KeySpan>> obsolete) throws IOException {
    tail.discover();
    Map<TopicPartition, Long> ends = bus.offsets().ends(tail.partitions());
    AtomicInteger taken = new AtomicInteger();
    Patience patience = new Patience();
    for (long behind = tail.behind(ends); behind > 0 && taken.get() < most; ) {
      tail.poll(
          MOMENT,
          record -> {
            onlooker.accept(record);
            note(record);
            taken.incrementAndGet();
          });
      long before = behind;
      behind = tail.behind(ends);
      patience.note(behind < before, ends.keySet());
    }
    Map<String, List<Long>> positions = new HashMap<>();
    for (TopicPartition partition :
        tail.partitions().stream()
            .sorted(Comparator.comparingInt(TopicPartition::partition))
            .toList()) {
      positions
          .computeIfAbsent(topicOf(partition.topic()).name(), name -> new ArrayList<>())
          .add(tail.position(partition));
    }
    try {
      new IndexWriter(bus, root, obsolete).write(recent, positions);
    } catch (KeyIndex.Outdated e) {
      bus.index().discard(root);
      rebase();
      return false;
    }
    rebase();
    return true;
  }

  @Override
  public synchronized void close() {
    tail.close();
  }
}
