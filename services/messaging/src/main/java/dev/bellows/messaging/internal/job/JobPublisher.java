package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.JobInputs;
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
  Job upload(String job, String name, GraphFile input, JobSettings settings) throws IOException {
    return upload(new Payloads(bus, job, progress), job, name, input, settings);
  }

  /**
   * Like the other, for {@code jobs} of a batch, of which this is one. {@link #sibling} makes the
   * others.
   */
  Job upload(Batch batch, int jobs, String job, String name, GraphFile input, JobSettings settings)
      throws IOException {
    return Job.newBuilder(
            upload(
                Payloads.shared(bus, Batch.graphOf(job), jobs, progress),
                job,
                name,
                input,
                settings))
        .setBatch(batch.name())
        .build();
  }

  static Job sibling(Job model, String job, JobSettings settings) {
    return Job.newBuilder(model)
        .setJob(job)
        .setSettings(settings)
        .setTimestamp(System.currentTimeMillis())
        .build();
  }

  private static Job upload(
      Payloads payloads, String job, String name, GraphFile input, JobSettings settings)
      throws IOException {
    GraphData data = payloads.write(input.graph());
    Optional<VertexIds> ids = input.ids();
    Blob idLines = ids.isEmpty() ? null : payloads.write(ids.get().toText());
    String shortName = name.substring(0, Math.min(name.length(), MAX_NAME_CHARS));
    return JobInputs.record(
        job, shortName, settings, data, System.currentTimeMillis(), idLines, input.scale());
  }

  void enqueue(Job job) throws IOException {
    bus.publish(Topic.GRAPHS, job.getJob(), job);
  }
}
