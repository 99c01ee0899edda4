package dev.bellows.messaging.internal.job;

import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.index.Spans;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.KeySpan;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Folds the records of jobs, as far as a log has taken them in. Thread-safe. */
final class JobBoard {

  /** The index is gone through in this many parts, so that it is never in memory as a whole. */
  static final int PARTS = 32;

  private final Log bus;
  private final KeyedLog log;

  JobBoard(KeyedLog log) {
    this.bus = log.log();
    this.log = log;
  }

  /** Returns the status of each of {@code jobs} that exists. */
  Map<String, JobStatus> fold(Set<String> jobs) throws IOException {
    List<KeySpan> spans = log.spans(jobs);
    Map<String, List<KeySpan>> byJob =
        spans.stream().collect(Collectors.groupingBy(KeySpan::getKey));
    Map<String, List<JobFacts>> facts = new HashMap<>();
    log.read(
        spans.stream()
            .filter(span -> !span.getTopic().equals(Topic.CLAIMS.name()))
            .map(JobBoard::needed)
            .toList(),
        record -> {
          JobFacts read = Facts.of(bus, record, record.timestamp());
          if (read != null) {
            facts.computeIfAbsent(record.key(), job -> new ArrayList<>()).add(read);
          }
        });
    Map<String, JobStatus> statuses = new HashMap<>();
    facts.forEach(
        (job, own) ->
            fold(own, byJob.getOrDefault(job, List.of()))
                .ifPresent(status -> statuses.put(job, status)));
    return statuses;
  }

  /** Snapshots are many and large, and the last is the best. */
  private static KeySpan needed(KeySpan span) {
    return span.getTopic().equals(Topic.SNAPSHOTS.name())
        ? KeySpan.newBuilder(span).setFirst(span.getLast()).build()
        : span;
  }

  /** The job's record goes first, so that the fold knows whose events to keep. */
  private Optional<JobStatus> fold(List<JobFacts> facts, List<KeySpan> spans) {
    return facts.stream()
        .filter(read -> read.getSubmission() != null)
        .reduce(JobFold.PLAIN::merge)
        .map(
            job ->
                facts.stream()
                    .filter(
                        read ->
                            read.getSubmission() == null
                                && (read.getSubmissionId() != null
                                    || isRecent(read, job.getSubmission().getTimestamp(), spans)))
                    .reduce(job, JobFold.PLAIN::merge))
        .flatMap(JobStatus::of);
  }

  /**
   * Of records that name no submission, events and letters outlast a deletion. A letter that seems
   * older than its job may be from a worker whose clock is behind.
   */
  private boolean isRecent(JobFacts read, long submitted, List<KeySpan> spans) {
    long deleted = Spans.deleted(spans);
    DeadLetter letter = read.getEnd();
    return read.getProgress().stream()
            .allMatch(event -> event.getTimestamp() >= Math.min(deleted, submitted))
        && (letter == null
            || letter.getTimestamp() >= submitted
            || (letter.getTimestamp() >= deleted
                && spans.stream()
                    .anyMatch(
                        span ->
                            bus.prefixed(span.getTopic()).equals(letter.getTopic())
                                && span.getPartition() == letter.getPartition()
                                && span.getLast() == letter.getOffset())));
  }

  /** Returns the {@code wanted} ids that may be those of jobs, the oldest first. */
  List<String> ids(Predicate<String> wanted) throws IOException {
    Map<String, Long> submitted = new HashMap<>();
    for (int part = 0; part < PARTS; part++) {
      for (KeySpan span : log.spans(part, PARTS)) {
        if (isJob(span) && wanted.test(span.getKey())) {
          submitted.merge(span.getKey(), span.getTimestamp(), Math::max);
        }
      }
    }
    return submitted.entrySet().stream()
        .sorted(
            Map.Entry.<String, Long>comparingByValue().thenComparing(Map.Entry.comparingByKey()))
        .map(Map.Entry::getKey)
        .toList();
  }

  static boolean isJob(KeySpan span) {
    return span.getTopic().equals(Topic.GRAPHS.name()) && span.getFirst() >= 0;
  }

  /** Fetches the last readable value of a submission on {@code topic} that passes a test. */
  <T extends SpecificRecord> Optional<T> last(Submission of, Topic<T> topic, Predicate<T> test)
      throws IOException {
    AtomicReference<@Nullable T> found = new AtomicReference<>();
    each(
        log.spans(of.job()),
        topic,
        value -> {
          if (of.owns(value) && test.test(value)) {
            found.set(value);
          }
        });
    return Optional.ofNullable(found.get());
  }

  <T extends SpecificRecord> void each(List<KeySpan> spans, Topic<T> topic, Consumer<T> sink)
      throws IOException {
    log.read(spans, topic, record -> bus.tryDecode(topic, record).ifPresent(sink));
  }
}
