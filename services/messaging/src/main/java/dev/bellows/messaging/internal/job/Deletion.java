package dev.bellows.messaging.internal.job;

import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.index.Spans;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.kafka.OffsetRange;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.submission.ConditionalWrites;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.ChunkRange;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobCertificate;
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
import org.apache.kafka.clients.consumer.ConsumerRecord;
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

  private final Log bus;
  private final KeyedLog log;
  private final String job;
  private final List<KeySpan> spans;
  private final ConditionalWrites writes;
  private final Map<String, Integer> chunkKeys = new HashMap<>();
  private final Set<ChunkRange> shared = new HashSet<>();
  private Map<TopicPartition, Log.End> chunkEnds = Map.of();

  /** Deletes no more than {@code log} has taken in by now. */
  private Deletion(KeyedLog log, Submission submission) throws IOException {
    bus = log.log();
    this.log = log;
    job = submission.job();
    KeyedLog.View view = log.view(job);
    spans = view.spans();
    writes = new ConditionalWrites(log, submission, view);
  }

  /**
   * Deletes those of {@code jobs} that still have their ids, and then the graphs that they have
   * shared with none that is left.
   */
  static void delete(KeyedLog log, Collection<Submission> jobs) throws IOException {
    Log bus = log.log();
    Set<ChunkRange> unused = new HashSet<>();
    for (Submission job : jobs) {
      log.keepUp();
      Deletion deletion = new Deletion(log, job);
      if (Submission.current(log, deletion.spans).filter(job::equals).isPresent()
          && deletion.delete()) {
        unused.addAll(deletion.shared);
      }
    }
    if (unused.isEmpty()) {
      return;
    }
    Set<String> owners = unused.stream().map(ChunkRange::getOwner).collect(Collectors.toSet());
    log.catchUp();
    JobBoard board = new JobBoard(log);
    for (String sibling : board.ids(job -> owners.contains(Batch.graphOf(job)))) {
      board.each(
          log.spans(sibling), Topic.GRAPHS, job -> JobInputs.chunks(job).forEach(unused::remove));
    }
    for (ChunkRange range : unused) {
      for (String key : Payloads.keys(range.getOwner(), range)) {
        bus.await(bus.send(Topic.CHUNKS, range.getPartition(), key, null));
      }
    }
  }

  /**
   * Deletes the job's record before its results, so that from then on there is no such job. Returns
   * false if the id has gone to another submission meanwhile.
   */
  private boolean delete() throws IOException {
    findChunks();
    // A claim that outlived its job would be queued again by the next submitter.
    for (KeySpan claims : Spans.on(spans, Topic.CLAIMS)) {
      bus.await(bus.send(Topic.CLAIMS, claims.getPartition(), job, null));
    }
    clear(Topic.GRAPHS);
    if (!writes.confirm()) {
      return false;
    }
    List<Future<RecordMetadata>> sent = new ArrayList<>();
    // A monitor removes a status by itself, but may be away for as long as deletions are kept.
    for (TopicPartition partition : bus.partitions(Topic.STATUS)) {
      sent.add(bus.send(Topic.STATUS, partition.partition(), job, null));
    }
    clearResults(sent);
    return true;
  }

  /**
   * Deletes what an earlier job has left under the id that {@code next} is about to have, which
   * would take those records for its own that name no submission.
   */
  static void clearRemains(KeyedLog log, Submission next) throws IOException {
    // No named record is meant to be covered: another submitter may queue this very job meanwhile.
    Deletion remains = new Deletion(log, new Submission(next.job(), ""));
    boolean any =
        Spans.deleted(remains.spans) != Spans.NONE
            && !Spans.on(remains.spans, Topic.CONTROL).isEmpty();
    for (Topic<?> topic : RESULTS) {
      ConsumerRecord<String, byte[]> last = log.last(remains.spans, topic).orElse(null);
      if (last != null && next.id().equals(Submission.namedBy(log.log(), topic, last))) {
        // The job was lost, and comes back from its claim.
        return;
      }
      any |= last != null;
    }
    if (any) {
      log.catchUp();
      if (!log.contains(next.job(), Topic.GRAPHS)) {
        remains.findChunks();
        remains.clearResults(new ArrayList<>());
      }
    }
  }

  private void clearResults(List<Future<RecordMetadata>> sent) throws IOException {
    clear(Topic.CONTROL);
    for (Topic<?> topic : RESULTS) {
      clear(topic);
    }
    for (Map.Entry<String, Integer> chunk : chunkKeys.entrySet()) {
      sent.add(bus.send(Topic.CHUNKS, chunk.getValue(), chunk.getKey(), null));
    }
    writes.confirm();
    for (Future<RecordMetadata> deletion : sent) {
      bus.await(deletion);
    }
  }

  private void findChunks() throws IOException {
    chunkEnds = bus.ends(bus.partitions(Topic.CHUNKS));
    JobBoard board = new JobBoard(log);
    AtomicBoolean retried = new AtomicBoolean();
    board.each(spans, Topic.GRAPHS, this::note);
    for (Topic<KernelRecord> topic : List.of(Topic.SNAPSHOTS, Topic.KERNELS)) {
      board.each(
          spans,
          topic,
          kernel -> {
            note(kernel.getSubmission());
            note(kernel.getGraph().getChunks());
            kernel.getTraces().forEach(trace -> note(trace.getChunks()));
            retried.compareAndSet(false, kernel.getAttempt() > 1);
          });
    }
    board.each(
        spans,
        Topic.SOLUTIONS,
        solution -> {
          note(solution.getMembers().getChunks());
          note(solution.getRanks() == null ? null : solution.getRanks().getSets().getChunks());
          JobCertificate proof = solution.getCertificate();
          note(proof == null ? null : proof.getFile().getChunks());
        });
    // Without a job, such chunks may be those of the submission that is about to have the id.
    if (retried.get() && !chunkKeys.isEmpty() && !Spans.on(spans, Topic.GRAPHS).isEmpty()) {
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
            <= chunkEnds
                .getOrDefault(
                    new TopicPartition(bus.name(Topic.CHUNKS), range.getPartition()),
                    new Log.End(0, -1))
                .offset()) {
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
        spans.stream().mapToLong(KeySpan::getTimestamp).summaryStatistics();
    List<TopicPartition> partitions =
        bus.partitions(Topic.CHUNKS).stream()
            .filter(partition -> chunkKeys.containsValue(partition.partition()))
            .toList();
    Map<TopicPartition, Long> starts =
        bus.offsetsAt(Math.max(0, times.getMin() - UPLOAD_MARGIN.toMillis()), partitions);
    List<OffsetRange> ranges = new ArrayList<>();
    bus.offsetsAt(times.getMax() + UPLOAD_MARGIN.toMillis(), partitions)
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
    for (KeySpan span : Spans.on(spans, topic)) {
      writes.send(topic, log.partitionOf(span), null);
    }
  }
}
