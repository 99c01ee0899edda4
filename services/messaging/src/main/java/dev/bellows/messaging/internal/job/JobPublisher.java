package dev.bellows.messaging.internal.job;

import dev.bellows.core.internal.question.Decimals;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.util.Optional;
import java.util.function.DoubleConsumer;

/**
 * Uploads graphs, and queues their jobs. A job's record goes last, so a submission that breaks off
 * leaves no job behind. Thread-safe.
 */
final class JobPublisher {
  private static final int MAX_NAME_CHARS = 255;

  private final Log log;

  private final DoubleConsumer progress;

  JobPublisher(Log log, DoubleConsumer progress) {
    this.progress = progress;
    this.log = log;
  }

  /**
   * Writes the chunks of the graph and its ids, if they need any, and returns the record that would
   * make it a job.
   */
  Job upload(String job, JobInput input, JobSettings settings) throws IOException {
    return upload(new Payloads(log, job, progress), job, input, settings);
  }

  /**
   * Like the other, for {@code jobs} of a batch, of which this is one. {@link #sibling} makes their
   * records.
   */
  Job uploadShared(int jobs, String job, JobInput input, JobSettings settings) throws IOException {
    return upload(Payloads.shared(log, Batch.graphOf(job), jobs, progress), job, input, settings);
  }

  /** The model may come from another file of the same graph, so the input tells of reading. */
  Job sibling(Batch batch, Job model, JobInput input, String job, JobSettings settings) {
    long now = log.millis();
    // A builder would copy the graph.
    return new Job(
        job,
        model.getName(),
        settings,
        model.getGraph(),
        now,
        model.getIds(),
        model.getWeightUnit(),
        model.getRoundingError(),
        batch.name(),
        model.getSelfLoops(),
        model.getInitialSolution(),
        Submission.newId(now),
        input.warnings(),
        input.readAs(),
        model.getRestricted(),
        model.getIncluded(),
        model.getWeightConstant(),
        model.getExactWeights(),
        model.getExcluded());
  }

  private Job upload(Payloads payloads, String job, JobInput input, JobSettings settings)
      throws IOException {
    Problem problem = input.problem();
    GraphFile file = problem.file();
    GraphData data = payloads.write(file.graph());
    Optional<VertexIds> ids = file.ids();
    Blob idLines = ids.isEmpty() ? null : payloads.write(ids.get().toText());
    String shortName = input.name().substring(0, Math.min(input.name().length(), MAX_NAME_CHARS));
    Blob loops = file.selfLoops().isEmpty() ? null : payloads.write(file.selfLoops().toText());
    Blob initial =
        input.initial() == null
            ? null
            : payloads.write(problem.complete(input.initial()).toByteArray());
    Blob included =
        problem.included().isEmpty() ? null : payloads.write(problem.included().toByteArray());
    Blob excluded =
        problem.excluded().isEmpty() ? null : payloads.write(problem.excluded().toByteArray());
    Optional<byte[]> weights = problem.exactWeightLines();
    Blob exact = weights.isEmpty() ? null : payloads.write(weights.get());
    long now = log.millis();
    return new Job(
        job,
        shortName,
        settings,
        data,
        now,
        idLines,
        file.scale().unit().toPlainString(),
        file.scale().roundingError().toPlainString(),
        null,
        loops,
        initial,
        Submission.newId(now),
        input.warnings(),
        input.readAs(),
        problem.restricted(),
        included,
        Decimals.plain(problem.constant()).toPlainString(),
        exact,
        excluded);
  }

  void enqueue(Job job) throws IOException {
    log.publish(Topic.GRAPHS, job.getJob(), job);
  }
}
