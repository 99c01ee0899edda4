package dev.bellows.ingest.internal;

import dev.bellows.core.Graph;
import dev.bellows.messaging.internal.Bus;
import dev.bellows.messaging.internal.Payloads;
import dev.bellows.messaging.internal.Topic;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobSettings;
import java.io.IOException;
import java.util.UUID;

/** Puts graphs on the pipeline as jobs, and passes on orders for them. Thread-safe. */
public final class Ingest {
  private final Bus bus;

  public Ingest(Bus bus) {
    this.bus = bus;
  }

  /** Returns an id that no other job has. */
  public static String newJobId() {
    return UUID.randomUUID().toString();
  }

  /**
   * Publishes a job. Its record goes last, so a submission that breaks off leaves no job behind,
   * and one that returns is safe with the broker.
   */
  public void submit(String job, String name, Graph graph, JobSettings settings)
      throws IOException {
    GraphData data = new Payloads(bus, job).write(graph);
    Job record = new Job(job, name, settings, data, System.currentTimeMillis());
    bus.await(bus.send(Topic.GRAPHS, leastBusyPartition(), job, record));
  }

  /** Tells whichever worker has {@code job}, now or later, to cut it short. */
  public void order(String job, ControlAction action) throws IOException {
    bus.publish(Topic.CONTROL, job, new Control(job, action, System.currentTimeMillis()));
  }

  /**
   * Jobs are few and long: spread by key, they would leave one worker idle and another with a
   * queue.
   */
  private int leastBusyPartition() throws IOException {
    long[] backlog = bus.backlog(Topic.GRAPHS);
    int best = 0;
    for (int partition = 1; partition < backlog.length; partition++) {
      if (backlog[partition] < backlog[best]) {
        best = partition;
      }
    }
    return best;
  }
}
