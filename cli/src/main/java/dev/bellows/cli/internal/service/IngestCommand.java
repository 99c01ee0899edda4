package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.cluster.ClusterFlags;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.solvers.Solvers;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bellows ingest}. */
@Command(
    name = "ingest",
    description = {
      "Take graphs in over HTTP and from a watched folder.",
      "The input, reducer and solver flags are the defaults for those jobs."
    })
public final class IngestCommand extends ServiceCommand {
  @Mixin private ClusterFlags cluster;
  @Mixin private IngestFlags ingest;

  IngestCommand() {
    super(IngestFlags.HTTP_PORT);
  }

  @Override
  Launch prepare() {
    Connection connection = cluster.connection(settings, ClusterFlags.IMPATIENT);
    ingest.check();
    return (service, ready) -> {
      Bus bus = service.connect(connection);
      ingest.start(service, bus, Solvers.names());
      return bus;
    };
  }
}
