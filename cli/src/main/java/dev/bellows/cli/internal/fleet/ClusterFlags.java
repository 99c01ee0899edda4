package dev.bellows.cli.internal.fleet;

import dev.bellows.messaging.internal.kafka.Connection;
import java.util.Map;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to reach a running pipeline. The defaults are those of {@code up}. */
final class ClusterFlags {
  static final int BROKER_PORT = 9092;
  static final int REGISTRY_PORT = 8081;

  /** Somebody waits for the answer of a client or of ingest. Kafka's own limits are minutes. */
  static final Map<String, String> IMPATIENT =
      Map.of(
          "default.api.timeout.ms",
          "6000",
          "max.block.ms",
          "10000",
          "request.timeout.ms",
          "6000",
          "delivery.timeout.ms",
          "20000");

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka cluster (default: ${DEFAULT-VALUE}).")
  private String servers = "127.0.0.1:" + BROKER_PORT;

  @Option(
      names = "--registry-url",
      paramLabel = "URL",
      description = "Its schema registry (default: ${DEFAULT-VALUE}).")
  private String registryUrl = "http://127.0.0.1:" + REGISTRY_PORT;

  @Mixin private ConnectionFlags flags;

  /** Returns the connection, with {@code defaults} for client properties that nobody has set. */
  Connection connection(Settings settings, Map<String, String> defaults) {
    return flags.connection(servers, registryUrl, settings, defaults);
  }
}
