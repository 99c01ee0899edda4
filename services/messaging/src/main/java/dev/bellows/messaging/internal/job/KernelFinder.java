package dev.bellows.messaging.internal.job;

import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.KeySpan;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** Finds a job's kernels on {@code kernels} and {@code snapshots}, as far as a log has them. */
final class KernelFinder {
  private static final Comparator<KernelRecord> BY_SIZE =
      Comparator.comparingInt((KernelRecord record) -> record.getGraph().getVertices())
          .thenComparingLong(record -> record.getGraph().getEdges());

  private final KeyedLog log;
  private final JobBoard board;

  KernelFinder(KeyedLog log) {
    this.log = log;
    board = new JobBoard(log);
  }

  /** Returns the kernel {@code id}, or for null the smallest. Of two alike, that is the final. */
  Optional<KernelRecord> find(String job, @Nullable String id) throws IOException {
    List<KeySpan> spans = log.spans(job);
    Submission submission = Submission.current(log, spans).orElse(null);
    if (submission == null) {
      return Optional.empty();
    }
    Predicate<KernelRecord> wanted =
        record -> submission.owns(record) && (id == null || id.equals(record.getKernel()));
    Optional<KernelRecord> last = board.last(submission, Topic.KERNELS, wanted);
    if (id != null && last.isPresent()) {
      return last;
    }
    // The last snapshot is the best, and is mostly the one asked for. All are a lot to read.
    Optional<ConsumerRecord<String, byte[]>> latest = log.last(spans, Topic.SNAPSHOTS);
    Optional<KernelRecord> snapshot =
        latest.isPresent()
            ? log.log().tryDecode(Topic.SNAPSHOTS, latest.get()).filter(wanted)
            : Optional.empty();
    if (snapshot.isEmpty()) {
      snapshot = board.last(submission, Topic.SNAPSHOTS, wanted);
    }
    return Stream.concat(last.stream(), snapshot.stream())
        .reduce((one, other) -> BY_SIZE.compare(other, one) < 0 ? other : one);
  }
}
