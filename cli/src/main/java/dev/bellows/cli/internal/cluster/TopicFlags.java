package dev.bellows.cli.internal.cluster;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.messaging.internal.kafka.Connection;
import java.util.Map;
import picocli.CommandLine.Option;

/** The names and the layout of the topics. */
public final class TopicFlags {
  @Option(
      names = "--topic-prefix",
      paramLabel = "PREFIX",
      description = "Starts the names of topics and groups (default: ${DEFAULT-VALUE}).")
  private String prefix = Connection.DEFAULT_PREFIX;

  @Option(
      names = "--partitions",
      paramLabel = "N",
      description = "Partitions of topics that have to be created (default: ${DEFAULT-VALUE}).")
  private int partitions = Connection.DEFAULT_PARTITIONS;

  public Connection connection(String servers, String registryUrl, Map<String, String> properties) {
    if (partitions < 1) {
      throw new UsageException("partitions must be at least 1, not " + partitions);
    }
    return UsageException.ifRefused(
        () -> new Connection(servers, registryUrl, prefix, partitions, properties));
  }
}
