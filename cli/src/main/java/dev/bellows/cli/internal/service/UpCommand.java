package dev.bellows.cli.internal.service;

import dev.bellows.cli.internal.cluster.ClusterFlags;
import dev.bellows.cli.internal.cluster.TopicFlags;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.embedded.internal.EmbeddedCluster;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.monitor.internal.Monitor;
import dev.bellows.monitor.internal.Thresholds;
import dev.bellows.reducer.internal.ReducerWorker;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.function.Function;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bellows up}. */
@Command(
    name = "up",
    description = {
      "Run a broker, a registry and all services in this process, until stopped.",
      "The input, reducer and solver flags are the defaults for uploads and watched files."
    })
public final class UpCommand extends ServiceCommand {
  private static final int MAX_PORT = 65_535;

  @Option(
      names = "--data-dir",
      paramLabel = "D",
      description = "Where jobs and results are kept across restarts (default: ${DEFAULT-VALUE}).")
  private Path directory = Path.of("bellows-data");

  @Option(
      names = "--port",
      paramLabel = "P",
      description = "The broker's port (default: ${DEFAULT-VALUE}).")
  private int brokerPort = ClusterFlags.BROKER_PORT;

  @Option(
      names = "--registry-port",
      paramLabel = "P",
      description = "The registry's port (default: ${DEFAULT-VALUE}).")
  private int registryPort = ClusterFlags.REGISTRY_PORT;

  @Mixin private TopicFlags topics;
  @Mixin private BridgeFlags bridgeFlags;
  @Mixin private IngestFlags ingest;
  @Mixin private MonitorFlags monitor;

  UpCommand() {
    super(IngestFlags.HTTP_PORT);
  }

  @Override
  Launch prepare() throws IOException {
    if (Math.min(brokerPort, registryPort) < 0 || Math.max(brokerPort, registryPort) > MAX_PORT) {
      throw new UsageException("a port is a number from 0 to " + MAX_PORT);
    }
    ingest.check();
    Thresholds thresholds = monitor.thresholds();
    Function<Bus, Service.Step<Worker>> bridge = bridgeFlags.prepare(settings);
    return (service, ready) -> {
      EmbeddedCluster cluster =
          service.own(EmbeddedCluster.open(directory, brokerPort, registryPort, Map.of()));
      String servers = cluster.bootstrapServers();
      Bus bus =
          service.connect(topics.connection(servers, cluster.registryUrl(), settings.kafka()));
      ingest.start(service, bus, bridgeFlags.solvers().names());
      service.work(() -> ReducerWorker.start(bus));
      service.work(bridge.apply(bus));
      service.work(() -> Monitor.start(bus, service.http(), thresholds));
      ready
          .put("bootstrap_servers", servers)
          .put("registry_url", cluster.registryUrl())
          .put("data_dir", directory.toString())
          .line(
              "clients and workers join at --bootstrap-servers %s --registry-url %s",
              servers, cluster.registryUrl())
          .line("jobs and results are kept in %s", directory);
      return bus;
    };
  }
}
