package dev.bellows.cli.internal.run;

import dev.bellows.cli.internal.cluster.JobFlags;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.service.Monitoring;
import dev.bellows.http.internal.Access;
import dev.bellows.http.internal.HttpService;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.UnavailableException;
import dev.bellows.messaging.internal.worker.Worker;
import java.io.IOException;

/** The dashboard of one {@code run}, on loopback. */
final class RunDashboard implements AutoCloseable {
  private final HttpService http;
  private final JobFlags defaults;

  /** Takes the port at once, so that a busy one is refused before any work. */
  RunDashboard(int port, JobFlags defaults) throws IOException {
    http =
        HttpService.start(
            UsageException.ifRefused(() -> new Access("127.0.0.1", port, null)),
            UnavailableException::isOutage);
    this.defaults = defaults;
  }

  String url() {
    return http.url();
  }

  /** Starts the monitor behind the page. */
  Worker start(Bus bus) throws IOException {
    bus.exportTo(http.meters());
    Worker monitor = Monitoring.start(bus, http, defaults);
    http.notReady(null);
    return monitor;
  }

  @Override
  public void close() {
    http.close();
  }
}
