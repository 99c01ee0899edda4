package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Payloads;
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

  private final Bus bus;

  private final DoubleConsumer progress;

  JobPublisher(Bus bus, DoubleConsumer progress) {
    this.progress = progress;
    this.bus = bus;
  }

  /**
   * Writes the chunks of the graph and its ids, if they need any, and returns the record that would
   * make it a job.
   */
  Job upload(String job, JobInput input, JobSettings settings) throws IOException {
    return upload(new Payloads(bus, job, progress), job, input, settings);
  }

  /**
   * Like the other, for {@code jobs} of a batch, of which this is one. {@link #sibling} makes their
   * records.
   */
  Job uploadShared(int jobs, String job, JobInput input, JobSettings settings) throws IOException {
    return upload(Payloads.shared(bus, Batch.graphOf(job), jobs, progress), job, input, settings);
  }

  static Job sibling(Batch batch, Job model, String job, JobSettings settings) {
    // A builder would copy the graph.
    return new Job(
        job,
        model.getName(),
        settings,
        model.getGraph(),
        System.currentTimeMillis(),
        model.getIds(),
        model.getWeightUnit(),
        model.getRoundingError(),
        batch.name(),
        model.getSelfLoops(),
        model.getInitialSolution());
  }

  private static Job upload(Payloads payloads, String job, JobInput input, JobSettings settings)
      throws IOException {
    GraphFile file = input.file();
    GraphData data = payloads.write(file.graph());
    Optional<VertexIds> ids = file.ids();
    Blob idLines = ids.isEmpty() ? null : payloads.write(ids.get().toText());
    String shortName = input.name().substring(0, Math.min(input.name().length(), MAX_NAME_CHARS));
    Blob loops = file.selfLoops().isEmpty() ? null : payloads.write(file.selfLoops().toText());
    Blob initial = input.initial() == null ? null : payloads.write(input.initial().toByteArray());
    return new Job(
        job,
        shortName,
        settings,
        data,
        System.currentTimeMillis(),
        idLines,
        file.scale().unit().toPlainString(),
        file.scale().roundingError().toPlainString(),
        null,
        loops,
        initial);
  }

  void enqueue(Job job) throws IOException {
    bus.publish(Topic.GRAPHS, job.getJob(), job);
  }
}
