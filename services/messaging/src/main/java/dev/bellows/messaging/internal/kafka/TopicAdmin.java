package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.MisconfiguredException;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.UnavailableException;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.CreateTopicsOptions;
import org.apache.kafka.clients.admin.DescribeTopicsOptions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidConfigurationException;
import org.apache.kafka.common.errors.InvalidPartitionsException;
import org.apache.kafka.common.errors.InvalidReplicationFactorException;
import org.apache.kafka.common.errors.InvalidRequestException;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Creates and describes the pipeline's topics. Thread-safe. */
public final class TopicAdmin {
  private static final Logger LOG = LoggerFactory.getLogger(TopicAdmin.class);

  private static final int NEW_TOPIC_TRIES = 20;
  private static final Duration NEW_TOPIC_PAUSE = Duration.ofMillis(100);

  private final Bus bus;
  private final Admin admin;
  private final TopicLayout layout;

  TopicAdmin(Bus bus, Admin admin, TopicLayout layout) {
    this.bus = bus;
    this.admin = admin;
    this.layout = layout;
  }

  /** Returns those of {@code topics} that do not exist, or that this principal may not describe. */
  public List<Topic<?>> missing(Collection<Topic<?>> topics) throws IOException {
    Set<String> present = bus.await(admin.listTopics().names());
    return topics.stream().filter(topic -> !present.contains(bus.name(topic))).toList();
  }

  /**
   * Creates those of {@code topics} that are missing, and returns why each that is not there has
   * failed.
   */
  public Map<Topic<?>, IOException> create(Collection<Topic<?>> topics) throws IOException {
    Map<Topic<?>, IOException> failures = new LinkedHashMap<>();
    List<Topic<?>> missing = missing(topics);
    Map<String, KafkaFuture<Void>> answers =
        admin
            .createTopics(missing.stream().map(topic -> request(topic, topic.config())).toList())
            .values();
    for (Topic<?> topic : missing) {
      try {
        if (!accepted(topic, Objects.requireNonNull(answers.get(bus.name(topic))))) {
          createWithFewerSettings(topic);
        }
      } catch (MisconfiguredException e) {
        failures.put(topic, e);
      }
    }
    return failures;
  }

  /** Managed clusters limit or forbid settings, and say which in words of their own. */
  private void createWithFewerSettings(Topic<?> topic) throws IOException {
    Map<String, String> kept =
        new HashMap<>(Map.of(Topic.CLEANUP_POLICY, topic.isCompacted() ? "compact" : "delete"));
    for (Map.Entry<String, String> setting : new TreeMap<>(topic.config()).entrySet()) {
      Map<String, String> more = new HashMap<>(kept);
      more.put(setting.getKey(), setting.getValue());
      if (!more.equals(kept)
          && accepted(
              topic,
              admin
                  .createTopics(
                      List.of(request(topic, more)), new CreateTopicsOptions().validateOnly(true))
                  .all())) {
        kept = more;
      }
    }
    try {
      bus.await(admin.createTopics(List.of(request(topic, kept))).all(), denied(topic));
    } catch (IOException e) {
      if (isRefusal(e)) {
        throw new MisconfiguredException(
            "cannot create the topic %s: %s; see the settings replication-factor, partitions and topic-config"
                .formatted(bus.name(topic), KafkaFailures.rootCause(e).getMessage()),
            e);
      }
      if (!(e.getCause() instanceof TopicExistsException)) {
        throw e;
      }
    }
    Set<String> dropped = new TreeSet<>(topic.config().keySet());
    dropped.removeAll(kept.keySet());
    LOG.info("The topic {} goes without {}, which the broker refuses", bus.name(topic), dropped);
  }

  private boolean accepted(Topic<?> topic, Future<Void> answer) throws IOException {
    try {
      bus.await(answer, denied(topic));
      return true;
    } catch (IOException e) {
      if (!isRefusal(e) && !(e.getCause() instanceof TopicExistsException)) {
        throw e;
      }
      return !isRefusal(e);
    }
  }

  private static boolean isRefusal(IOException failure) {
    Throwable cause = failure.getCause();
    return !(cause instanceof AuthorizationException || cause instanceof AuthenticationException)
        && (cause instanceof PolicyViolationException
            || cause instanceof InvalidConfigurationException
            || cause instanceof InvalidRequestException
            || cause instanceof InvalidReplicationFactorException
            || cause instanceof InvalidPartitionsException);
  }

  private Permission denied(Topic<?> topic) {
    return Permission.topic(AclOperation.CREATE, bus.name(topic));
  }

  private NewTopic request(Topic<?> topic, Map<String, String> settings) {
    Map<String, String> config = new HashMap<>(settings);
    config.putAll(layout.overridesOf(topic));
    return new NewTopic(
            bus.name(topic),
            Optional.of(topic.partitions() == 0 ? layout.partitions() : topic.partitions()),
            Optional.ofNullable(layout.replicationFactor()).map(Integer::shortValue))
        .configs(config);
  }

  /** Asks the broker itself, and so knows of partitions that were added a moment ago. */
  public List<TopicPartition> partitionsNow(Collection<Topic<?>> topics) throws IOException {
    return descriptions(topics).stream()
        .flatMap(
            topic ->
                topic.partitions().stream()
                    .map(partition -> new TopicPartition(topic.name(), partition.partition())))
        .toList();
  }

  /** Returns, by their names on the broker, what tells topics from earlier ones of those names. */
  public Map<String, String> ids(Collection<Topic<?>> topics) throws IOException {
    return descriptions(topics).stream()
        .collect(Collectors.toMap(TopicDescription::name, topic -> topic.topicId().toString()));
  }

  /** A topic that has just been created takes a moment to become known to every broker. */
  private List<TopicDescription> descriptions(Collection<Topic<?>> topics) throws IOException {
    for (int tries = 1; ; tries++) {
      List<TopicDescription> found = new ArrayList<>();
      try {
        for (Map.Entry<String, KafkaFuture<TopicDescription>> answer :
            admin
                .describeTopics(topics.stream().map(bus::name).toList())
                .topicNameValues()
                .entrySet()) {
          found.add(describe(answer.getKey(), answer.getValue()));
        }
        return found;
      } catch (MisconfiguredException e) {
        if (tries == NEW_TOPIC_TRIES
            || !(e.getCause() instanceof UnknownTopicOrPartitionException)) {
          throw e;
        }
        LockSupport.parkNanos(NEW_TOPIC_PAUSE.toNanos());
      }
    }
  }

  private TopicDescription describe(String name, Future<TopicDescription> answer)
      throws IOException {
    try {
      return bus.await(answer, Permission.topic(AclOperation.READ, name));
    } catch (UnavailableException e) {
      throw e.getCause() instanceof UnknownTopicOrPartitionException unknown
          ? new MisconfiguredException(
              "the topic " + name + " does not exist; 'bellows doctor --create' makes it", unknown)
          : e;
    }
  }

  /** Asks what this principal may do with each topic, by its name on the broker. */
  public Map<String, KafkaFuture<TopicDescription>> describe(Collection<Topic<?>> topics) {
    return admin
        .describeTopics(
            topics.stream().map(bus::name).toList(),
            new DescribeTopicsOptions().includeAuthorizedOperations(true))
        .topicNameValues();
  }

  /** Asks for the settings of each topic, by its name on the broker. */
  public Map<String, KafkaFuture<Config>> settings(Collection<Topic<?>> topics) {
    Map<String, KafkaFuture<Config>> answers = new HashMap<>();
    admin
        .describeConfigs(
            topics.stream()
                .map(topic -> new ConfigResource(ConfigResource.Type.TOPIC, bus.name(topic)))
                .toList())
        .values()
        .forEach((resource, answer) -> answers.put(resource.name(), answer));
    return answers;
  }
}
