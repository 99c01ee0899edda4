package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.cluster.ClusterFlags;
import dev.bellows.cli.internal.cluster.JobFlags;
import dev.bellows.cli.internal.cluster.LimitFlags;
import dev.bellows.ingest.internal.GraphLimits;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.monitor.internal.Thresholds;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bellows monitor}. */
@Command(
    name = "monitor",
    description = {
      "Keep the status of every job, and serve it with the dashboard.",
      "The input, reducer and solver flags are the defaults for uploads."
    })
public final class MonitorCommand extends ServiceCommand {
  static final int HTTP_PORT = 8082;

  @Mixin private ClusterFlags cluster;
  @Mixin private MonitorFlags monitor;
  @Mixin private LimitFlags limitFlags;
  @Mixin private JobFlags jobFlags;

  MonitorCommand() {
    super(HTTP_PORT);
  }

  @Override
  Launch prepare() {
    Connection connection = cluster.connection(settings, ClusterFlags.IMPATIENT);
    Thresholds thresholds = monitor.thresholds();
    GraphLimits limits = limitFlags.limits();
    var unused = jobFlags.intake();
    return (service, ready) -> {
      Bus bus = service.connect(connection);
      service.work(() -> Monitoring.start(bus, service.http(), thresholds, limits, jobFlags));
      return bus;
    };
  }
}
