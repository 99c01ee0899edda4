package dev.bellows.cli.internal.service;

import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.cli.internal.cluster.ClusterFlags;
import dev.bellows.cli.internal.flags.SolverConfigFlag;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bellows bridge}. */
@Command(
    name = "bridge",
    description = "Run a worker that solves kernels, and lifts and checks the sets.")
public final class BridgeCommand extends ServiceCommand {
  @Mixin private ClusterFlags cluster;
  @Mixin private SolverConfigFlag solverConfig;

  BridgeCommand() {
    super(0);
  }

  @Override
  Launch prepare() throws IOException {
    Connection connection = cluster.connection(settings, Map.of());
    ExternalSolvers solvers = solverConfig.load(settings.file());
    return (service, ready) -> {
      Bus bus = service.connect(connection);
      service.work(() -> SolverBridge.start(bus, solvers));
      return bus;
    };
  }
}
