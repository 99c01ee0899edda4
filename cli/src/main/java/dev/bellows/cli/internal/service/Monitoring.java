package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.cluster.JobFlags;
import dev.bellows.http.internal.HttpService;
import dev.bellows.ingest.internal.GraphLimits;
import dev.bellows.ingest.internal.JobRoutes;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.monitor.internal.Monitor;
import dev.bellows.monitor.internal.Thresholds;
import dev.bellows.solvers.Solvers;
import java.io.IOException;

/** A monitor and its dashboard, with the job routes by which the page submits and steers. */
public final class Monitoring implements Worker {
  private final Monitor monitor;
  private final JobClient client;

  private Monitoring(Monitor monitor, JobClient client) {
    this.monitor = monitor;
    this.client = client;
  }

  /**
   * Starts with the default limits and thresholds. The routes answer once {@code http} is ready.
   *
   * @param defaults parsed flags, which an upload's query may override
   */
  public static Worker start(Bus bus, HttpService http, JobFlags defaults) throws IOException {
    return start(bus, http, Thresholds.DEFAULT, GraphLimits.DEFAULT, defaults);
  }

  static Worker start(
      Bus bus, HttpService http, Thresholds thresholds, GraphLimits limits, JobFlags defaults)
      throws IOException {
    Monitor monitor = Monitor.start(bus, http, thresholds);
    JobClient client = new JobClient(bus);
    // Last, since a route cannot be taken back if the start fails and is tried again.
    new JobRoutes(client, limits, defaults::intakeWith).addTo(http);
    DefaultsRoute.addTo(http, defaults, Solvers.names());
    ReportRoute.addTo(http, client);
    return new Monitoring(monitor, client);
  }

  @Override
  public void requireAlive() throws IOException {
    monitor.requireAlive();
  }

  @Override
  public void close() {
    monitor.close();
    client.close();
  }
}
