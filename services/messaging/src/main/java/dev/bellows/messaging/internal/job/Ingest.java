package dev.bellows.messaging.internal.job;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.UUID;
import java.util.regex.Pattern;

/** Puts graphs on the pipeline as jobs, and passes on orders for them. Thread-safe. */
public final class Ingest {
  private static final Pattern JOB_ID = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9._-]{0,127}");
  private static final int MAX_NAME_CHARS = 255;

  /** Asking for the backlog takes longer than publishing a small job. */
  private static final Duration BACKLOG_LIFE = Duration.ofMillis(250);

  private final Bus bus;
  private long[] backlog = {};
  private long backlogTime;

  public Ingest(Bus bus) {
    this.bus = bus;
  }

  /** Returns an id that no other job has. */
  public static String newJobId() {
    return UUID.randomUUID().toString();
  }

  /**
   * Returns {@code id} if it can be part of a URL, a file name and a chunk's key, or refuses it.
   */
  public static String checkJobId(String id) {
    if (!JOB_ID.matcher(id).matches()) {
      throw new IllegalArgumentException(
          "a job id is 1 to 128 letters, digits, '_', '.' and '-', and starts with neither of the last two");
    }
    return id;
  }

  /**
   * Publishes a job under an id that is known to be new. Its record goes last, so a submission that
   * breaks off leaves no job behind, and one that returns is safe with the broker.
   */
  public void submit(String job, String name, GraphFile input, JobSettings settings)
      throws IOException {
    enqueue(upload(job, name, input, settings));
  }

  /** Publishes a graph that comes from no file, and so has neither ids nor a unit. */
  public void submit(String job, String name, Graph graph, JobSettings settings)
      throws IOException {
    submit(job, name, GraphFile.of(graph), settings);
  }

  /**
   * Writes the chunks of the graph and its ids, if they need any, and returns the record that would
   * make it a job.
   */
  Job upload(String job, String name, GraphFile input, JobSettings settings) throws IOException {
    Payloads payloads = new Payloads(bus, job);
    GraphData data = payloads.write(input.graph());
    Optional<VertexIds> ids = input.ids();
    Blob idLines = ids.isEmpty() ? null : payloads.write(ids.get().toText());
    String shortName = name.substring(0, Math.min(name.length(), MAX_NAME_CHARS));
    return JobInputs.record(
        job, shortName, settings, data, System.currentTimeMillis(), idLines, input.scale());
  }

  void enqueue(Job job) throws IOException {
    bus.await(bus.send(Topic.GRAPHS, leastBusyPartition(), job.getJob(), job));
  }

  /** Tells whichever worker has {@code job}, now or later, to cut it short. */
  public void order(String job, ControlAction action) throws IOException {
    bus.publish(Topic.CONTROL, job, new Control(job, action, System.currentTimeMillis()));
  }

  /**
   * Jobs are few and long: spread by key, they would leave one worker idle and another with a
   * queue.
   */
  private synchronized int leastBusyPartition() throws IOException {
    if (backlog.length == 0 || System.nanoTime() - backlogTime > BACKLOG_LIFE.toNanos()) {
      backlog = bus.offsets().backlog(Topic.GRAPHS);
      backlogTime = System.nanoTime();
    }
    int best = 0;
    for (int partition = 1; partition < backlog.length; partition++) {
      if (backlog[partition] < backlog[best]) {
        best = partition;
      }
    }
    backlog[best]++;
    return best;
  }
}
