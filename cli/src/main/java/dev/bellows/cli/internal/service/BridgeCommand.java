package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.cluster.ClusterFlags;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.worker.Worker;
import java.io.IOException;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

/** {@code bellows bridge}. */
@Command(
    name = "bridge",
    description = "Run a worker that solves kernels, and lifts and checks the sets.")
public final class BridgeCommand extends ServiceCommand {
  @Mixin private ClusterFlags cluster;
  @Mixin private BridgeFlags bridgeFlags;

  BridgeCommand() {
    super(0);
  }

  @Override
  Launch prepare() throws IOException {
    Connection connection = cluster.connection(settings, Map.of());
    Function<Bus, Service.Step<Worker>> bridge = bridgeFlags.prepare(settings);
    return (service, ready) -> {
      OptimizingCompiler.leaveKafkaAlone();
      Bus bus = service.connect(connection);
      service.work(bridge.apply(bus));
      return bus;
    };
  }
}
