package dev.bellows.cli.internal.cluster;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.kafka.TopicLayout;
import java.util.Map;
import org.jspecify.annotations.Nullable;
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

  @Option(
      names = "--replication-factor",
      paramLabel = "N",
      description = "Their replicas (default: the broker's choice).")
  private @Nullable Integer replicationFactor;

  @Option(
      names = "--topic-config",
      paramLabel = "[TOPIC:]NAME=VALUE,...",
      description = "Their settings, over those of Bellows.")
  private String overrides = "";

  public Connection connection(String servers, String registryUrl, Map<String, String> properties) {

    return UsageException.ifRefused(
        () ->
            new Connection(
                servers,
                registryUrl,
                prefix,
                new TopicLayout(partitions, replicationFactor, TopicLayout.parse(overrides)),
                properties));
  }
}
