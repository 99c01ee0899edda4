package dev.bellows.cli.internal.fleet;

import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.wire.SerdeChoice;
import java.nio.file.Path;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** All that a connection needs beside its addresses: credentials, serde and topics. */
final class ConnectionFlags {
  @Option(
      names = "--registry-user-info",
      paramLabel = "USER:PASSWORD",
      description = "Basic auth for the registry.")
  private @Nullable String userInfo;

  @Option(
      names = "--registry-token",
      paramLabel = "TOKEN",
      description = "Bearer auth for the registry.")
  private @Nullable String token;

  @Option(
      names = "--serializer",
      paramLabel = "CLASS",
      description = "Another Avro serializer, such as Confluent's.")
  private @Nullable String serializer;

  @Option(
      names = "--deserializer",
      paramLabel = "CLASS",
      description = "Another Avro deserializer.")
  private @Nullable String deserializer;

  @Option(
      names = "--serde-jars",
      paramLabel = "DIR",
      description = "A folder with the jars of those classes.")
  private @Nullable Path jars;

  @Mixin private TopicFlags topics;

  /** Returns the connection, with {@code defaults} for client properties that nobody has set. */
  Connection connection(
      String servers, String registryUrl, Settings settings, Map<String, String> defaults) {
    Map<String, String> properties = new HashMap<>();
    // Kafka checks its time limits against each other, so a user who sets one gets none of ours.
    if (Collections.disjoint(defaults.keySet(), settings.kafka().keySet())) {
      properties.putAll(defaults);
    }
    properties.putAll(settings.kafka());
    if (userInfo != null) {
      properties.put("basic.auth.credentials.source", "USER_INFO");
      properties.put("basic.auth.user.info", userInfo);
    }
    if (token != null) {
      properties.put("bearer.auth.credentials.source", "STATIC_TOKEN");
      properties.put("bearer.auth.token", token);
    }
    if (serializer != null) {
      properties.put(SerdeChoice.SERIALIZER, serializer);
    }
    if (deserializer != null) {
      properties.put(SerdeChoice.DESERIALIZER, deserializer);
    }
    if (jars != null) {
      properties.put(SerdeChoice.JARS, jars.toString());
    }
    return topics.connection(servers, registryUrl, properties);
  }
}
