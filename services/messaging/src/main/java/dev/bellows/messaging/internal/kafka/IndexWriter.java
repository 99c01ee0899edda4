package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.IndexRecord;
import dev.bellows.schemas.KeySpan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Future;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.RecordMetadata;

/**
 * Writes the buckets of the {@link KeyIndex} that have changed since a root, and then the next
 * root.
 */
record IndexWriter(Bus bus, KeyIndex.Root root, Predicate<List<KeySpan>> obsolete) {
  private static final int BUCKETS_AT_ONCE = 256;

  void write(Map<String, List<KeySpan>> recent, Map<String, List<Long>> ends)
      throws IOException, KeyIndex.Outdated {
    Map<Integer, List<KeySpan>> news =
        recent.values().stream()
            .flatMap(List::stream)
            .collect(
                Collectors.groupingBy(
                    span -> KeyIndex.bucketOf(span.getKey()), TreeMap::new, Collectors.toList()));
    List<Integer> changed = List.copyOf(news.keySet());
    List<Long> offsets = new ArrayList<>(root.buckets());
    for (int from = 0; from < changed.size(); from += BUCKETS_AT_ONCE) {
      Map<Integer, List<KeySpan>> buckets =
          new TreeMap<>(
              bus.index()
                  .buckets(
                      root,
                      changed.subList(from, Math.min(changed.size(), from + BUCKETS_AT_ONCE))));
      // Whoever has been overtaken would only replace buckets that the newer root needs.
      if (bus.index().root().offset() != root.offset()) {
        return;
      }
      buckets.replaceAll((number, old) -> merge(old, news.getOrDefault(number, List.of())));
      Map<Integer, Future<RecordMetadata>> sent = new TreeMap<>();
      for (Map.Entry<Integer, List<KeySpan>> bucket : buckets.entrySet()) {
        sent.put(
            bucket.getKey(),
            bus.send(
                Topic.INDEX,
                0,
                bucket.getKey().toString(),
                new IndexRecord(bucket.getValue(), List.of(), Map.of(), Map.of())));
      }
      for (Map.Entry<Integer, Future<RecordMetadata>> bucket : sent.entrySet()) {
        long offset = bus.await(bucket.getValue()).offset();
        offsets.set(bucket.getKey(), offset);
        bus.index().remember(offset, buckets.getOrDefault(bucket.getKey(), List.of()));
      }
    }
    bus.await(
        bus.send(
            Topic.INDEX,
            0,
            KeyIndex.ROOT_KEY,
            new IndexRecord(List.of(), offsets, ends, bus.topics().ids(KeyIndex.TOPICS))));
  }

  private List<KeySpan> merge(List<KeySpan> old, List<KeySpan> news) {
    Map<String, List<KeySpan>> byKey = new LinkedHashMap<>();
    Stream.concat(old.stream(), news.stream())
        .forEach(
            span ->
                Spans.add(byKey.computeIfAbsent(span.getKey(), key -> new ArrayList<>()), span));
    return byKey.values().stream().filter(obsolete.negate()).flatMap(List::stream).toList();
  }
}
