package dev.bellows.messaging.internal.job;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.KeyedLog;
import dev.bellows.messaging.internal.kafka.OffsetRange;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.KeySpan;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Collectors;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Deletes one job from all topics that keep it. It may break off, or run twice at once. */
final class Deletion {
  /** Kernels go before solutions, or their jobs would seem to be waiting again. */
  private static final List<Topic<?>> RESULTS =
      List.of(Topic.KERNELS, Topic.SNAPSHOTS, Topic.SOLUTIONS, Topic.FAILURES);

  /** Chunks are written before the record that names them, and by other clocks. */
  private static final Duration UPLOAD_MARGIN = Duration.ofMinutes(1);

  private final Bus bus;
  private final KeyedLog log;
  private final String job;
  private final Map<String, Integer> chunkKeys = new HashMap<>();
  private final Set<ChunkRange> shared = new HashSet<>();
  private Map<TopicPartition, Long> chunkEnds = Map.of();
  private final List<Future<RecordMetadata>> sent = new ArrayList<>();

  Deletion(Bus bus, KeyedLog log, String job) {
    this.bus = bus;
    this.log = log;
    this.job = job;
  }

  /** Deletes jobs, and then the graphs that they have shared with none that is left. */
  static void delete(Bus bus, KeyedLog log, Collection<String> jobs) throws IOException {
    Set<ChunkRange> unused = new HashSet<>();
    for (String job : jobs) {
      Deletion deletion = new Deletion(bus, log, job);
      deletion.delete();
      unused.addAll(deletion.shared);
    }
    if (unused.isEmpty()) {
      return;
    }
    Set<String> owners = unused.stream().map(ChunkRange::getOwner).collect(Collectors.toSet());
    log.catchUp();
    JobBoard board = new JobBoard(bus, log);
    for (String sibling : board.ids(job -> owners.contains(Batch.graphOf(job)))) {
      board.each(sibling, Topic.GRAPHS, job -> JobInputs.chunks(job).forEach(unused::remove));
    }
    for (ChunkRange range : unused) {
      for (String key : Payloads.keys(range.getOwner(), range)) {
        bus.await(bus.send(Topic.CHUNKS, range.getPartition(), key, null));
      }
    }
  }

  /** Deletes the job's record first, so that from then on there is no such job. */
  private void delete() throws IOException {
    findChunks();
    clear(Topic.GRAPHS);
    awaitAll();
    clear(Topic.CLAIMS);
    clear(Topic.CONTROL);
    // A monitor removes a status by itself, but may be away for as long as deletions are kept.
    for (TopicPartition partition : bus.partitions(Topic.STATUS)) {
      sent.add(bus.send(Topic.STATUS, partition.partition(), job, null));
    }
    clearResults();
  }

  /**
   * Deletes the results that an earlier job of this id has left, which a new one would take for its
   * own.
   */
  void clearRemains() throws IOException {
    if (log.spans(job).stream()
        .anyMatch(
            span ->
                span.getTopic().equals(Topic.GRAPHS.name())
                    || (span.getFirst() >= 0
                        && RESULTS.stream()
                            .anyMatch(topic -> topic.name().equals(span.getTopic()))))) {
      findChunks();
      clear(Topic.CONTROL);
      clearResults();
    }
  }

  private void clearResults() throws IOException {
    for (Topic<?> topic : RESULTS) {
      clear(topic);
    }
    for (Map.Entry<String, Integer> chunk : chunkKeys.entrySet()) {
      sent.add(bus.send(Topic.CHUNKS, chunk.getValue(), chunk.getKey(), null));
    }
    awaitAll();
  }

  private void findChunks() throws IOException {
    chunkEnds = bus.offsets().ends(bus.partitions(Topic.CHUNKS));
    JobBoard board = new JobBoard(bus, log);
    AtomicBoolean retried = new AtomicBoolean();
    board.each(job, Topic.GRAPHS, this::note);
    for (Topic<KernelRecord> topic : List.of(Topic.SNAPSHOTS, Topic.KERNELS)) {
      board.each(
          job,
          topic,
          kernel -> {
            note(kernel.getSubmission());
            note(kernel.getGraph().getChunks());
            kernel.getTraces().forEach(trace -> note(trace.getChunks()));
            retried.compareAndSet(false, kernel.getAttempt() > 1);
          });
    }
    board.each(job, Topic.SOLUTIONS, solution -> note(solution.getMembers().getChunks()));
    if (retried.get() && !chunkKeys.isEmpty()) {
      findUnnamedChunks();
    }
  }

  private void note(Job submission) {
    JobInputs.chunks(submission).forEach(this::note);
  }

  private void note(@Nullable ChunkRange range) {
    // A job's record may come from anybody, and name chunks that never were.
    if (range != null
        && range.getCount()
            <= chunkEnds.getOrDefault(
                new TopicPartition(bus.name(Topic.CHUNKS), range.getPartition()), 0L)) {
      if (range.getOwner() == null) {
        Payloads.keys(job, range).forEach(key -> chunkKeys.put(key, range.getPartition()));
      } else if (range.getOwner().equals(Batch.graphOf(job))) {
        shared.add(range);
      }
    }
  }

  /**
   * A worker that has died may have left chunks that no record names. They lie within the job's
   * time.
   */
  private void findUnnamedChunks() throws IOException {
    LongSummaryStatistics times =
        log.spans(job).stream().mapToLong(KeySpan::getTimestamp).summaryStatistics();
    List<TopicPartition> partitions =
        bus.partitions(Topic.CHUNKS).stream()
            .filter(partition -> chunkKeys.containsValue(partition.partition()))
            .toList();
    Map<TopicPartition, Long> starts =
        bus.offsets().at(Math.max(0, times.getMin() - UPLOAD_MARGIN.toMillis()), partitions);
    List<OffsetRange> ranges = new ArrayList<>();
    bus.offsets()
        .at(times.getMax() + UPLOAD_MARGIN.toMillis(), partitions)
        .forEach(
            (partition, end) -> {
              long start = starts.getOrDefault(partition, 0L);
              if (start < end) {
                ranges.add(new OffsetRange(partition, start, end - 1));
              }
            });
    bus.reader()
        .read(
            ranges,
            record -> {
              if (record.value() != null
                  && record.key() != null
                  && job.equals(jobOfChunk(record.key()))) {
                chunkKeys.put(record.key(), record.partition());
              }
            });
  }

  static String jobOfChunk(String key) {
    return key.replaceFirst("/[^/]*/\\d+$", "");
  }

  private void clear(Topic<?> topic) throws IOException {
    for (KeySpan span : log.spans(job)) {
      if (span.getFirst() >= 0 && span.getTopic().equals(topic.name())) {
        sent.add(bus.send(topic, span.getPartition(), job, null));
      }
    }
  }

  private void awaitAll() throws IOException {
    for (Future<RecordMetadata> deletion : sent) {
      bus.await(deletion);
    }
    sent.clear();
  }
}
