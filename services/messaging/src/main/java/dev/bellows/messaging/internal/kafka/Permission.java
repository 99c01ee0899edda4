package dev.bellows.messaging.internal.kafka;

import java.util.Locale;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.resource.ResourceType;

/** An operation on a topic or a consumer group, as Kafka's ACLs grant it. */
public record Permission(AclOperation operation, ResourceType type, String name) {
  public static Permission topic(AclOperation operation, String name) {
    return new Permission(operation, ResourceType.TOPIC, name);
  }

  public static Permission group(AclOperation operation, String name) {
    return new Permission(operation, ResourceType.GROUP, name);
  }

  /**
   * Returns this for the resource that a refusal names, which is the one at fault among several.
   */
  Permission about(Throwable refusal) {
    if (refusal instanceof TopicAuthorizationException e && !e.unauthorizedTopics().isEmpty()) {
      return topic(operation, String.join(", ", new TreeSet<>(e.unauthorizedTopics())));
    }
    return refusal instanceof GroupAuthorizationException e && e.groupId() != null
        ? group(operation, e.groupId())
        : this;
  }

  public String denial() {
    return "not allowed to " + verb() + " the " + kind() + " " + name;
  }

  /** Returns the command that grants it. */
  public String grant(Connection connection) {
    return "kafka-acls.sh --bootstrap-server %s --add --allow-principal User:NAME --operation %s --%s %s"
        .formatted(connection, verb(), kind(), name);
  }

  private String kind() {
    return type.name().toLowerCase(Locale.ROOT);
  }

  /** Returns the operation as Kafka's tools spell it, as in DescribeConfigs. */
  private String verb() {
    return Stream.of(operation.name().split("_", -1))
        .map(word -> word.charAt(0) + word.substring(1).toLowerCase(Locale.ROOT))
        .collect(Collectors.joining());
  }
}
