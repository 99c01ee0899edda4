package dev.bellows.cli.internal.fleet;

import dev.bellows.http.internal.HttpService;
import dev.bellows.ingest.internal.GraphLimits;
import dev.bellows.ingest.internal.JobRoutes;
import dev.bellows.messaging.internal.job.JobBoard;
import dev.bellows.messaging.internal.job.Submissions;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.monitor.internal.Monitor;
import dev.bellows.monitor.internal.Thresholds;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Deque;

/** A monitor and its dashboard, with the job routes by which the page submits and steers. */
public final class Monitoring implements Worker {
  private final Monitor monitor;
  private final Deque<Runnable> closers;

  private Monitoring(Monitor monitor, Deque<Runnable> closers) {
    this.monitor = monitor;
    this.closers = closers;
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
    Deque<Runnable> closers = new ArrayDeque<>();
    try {
      Submissions submissions = new Submissions(bus);
      closers.push(submissions::close);
      JobBoard board = new JobBoard(bus, job -> true);
      closers.push(board::close);
      Monitor monitor = Monitor.start(bus, http, thresholds);
      closers.push(monitor::close);
      // Last, since a route cannot be taken back if the start fails and is tried again.
      new JobRoutes(submissions, board, limits, defaults::intakeWith).addTo(http);
      return new Monitoring(monitor, closers);
    } catch (IOException | RuntimeException e) {
      closers.forEach(Runnable::run);
      throw e;
    }
  }

  @Override
  public void requireAlive() throws IOException {
    monitor.requireAlive();
  }

  @Override
  public void close() {
    closers.forEach(Runnable::run);
  }
}
