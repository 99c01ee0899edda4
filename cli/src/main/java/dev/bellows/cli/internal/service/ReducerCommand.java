package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.cluster.ClusterFlags;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.reducer.internal.ReducerWorker;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bellows reducer}. */
@Command(name = "reducer", description = "Run a worker that reduces queued graphs, one at a time.")
public final class ReducerCommand extends ServiceCommand {
  @Mixin private ClusterFlags cluster;

  ReducerCommand() {
    super(0);
  }

  @Override
  Launch prepare() {
    Connection connection = cluster.connection(settings, Map.of());
    return (service, ready) -> {
      OptimizingCompiler.leaveKafkaAlone();
      Bus bus = service.connect(connection);
      service.work(() -> ReducerWorker.start(bus));
      return bus;
    };
  }
}
