package dev.bellows.messaging.internal.setup;

import dev.bellows.messaging.internal.index.KeyIndex;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Permission;
import dev.bellows.messaging.internal.wire.Topic;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.kafka.common.acl.AclOperation;

/** What a kind of process does on the cluster, and so the least that it must be allowed. */
public enum Role {
  /** The commands that only ask: status, result and watch. */
  READER,
  /** Also those that submit, steer and delete. */
  CLIENT,
  INGEST,
  REDUCER,
  BRIDGE,
  MONITOR;

  /** The bridges' group that shares out the jobs which wait for outside solvers. */
  public static final String TIMER_GROUP = "kernels.timers";

  /** Its offsets say how far the chunks have been searched for orphans. */
  public static final String ORPHAN_GROUP = "chunks.sweep";

  public static final String MONITOR_GROUP = "monitor";

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  public List<Topic<?>> reads() {
    List<Topic<?>> topics = new ArrayList<>(KeyIndex.TOPICS);
    topics.addAll(List.of(Topic.INDEX, Topic.CHUNKS));
    topics.addAll(
        switch (this) {
          case READER, CLIENT -> List.of(Topic.STATUS);
          case INGEST -> List.of(Topic.WATCHED);
          case REDUCER -> List.of(Topic.GRAPHS.leases());
          case BRIDGE ->
              List.of(
                  Topic.KERNEL_SOLUTIONS,
                  Topic.SHARES,
                  Topic.KERNELS.leases(),
                  Topic.KERNEL_SOLUTIONS.leases());
          case MONITOR -> List.of(Topic.STATUS, Topic.MONITOR_EVENTS, Topic.MONITOR_FACTS);
        });
    return topics;
  }

  public List<Topic<?>> writes() {
    // Whoever deletes a job writes to all topics that keep it.
    List<Topic<?>> keeping =
        List.of(
            Topic.GRAPHS,
            Topic.CHUNKS,
            Topic.SNAPSHOTS,
            Topic.KERNELS,
            Topic.SOLUTIONS,
            Topic.CONTROL,
            Topic.FAILURES,
            Topic.CLAIMS,
            Topic.STATUS);
    return switch (this) {
      case READER -> List.of();
      case CLIENT -> keeping;
      case INGEST -> with(keeping, Topic.WATCHED);
      case MONITOR -> with(keeping, Topic.MONITOR_EVENTS, Topic.MONITOR_FACTS);
      case REDUCER ->
          List.of(
              Topic.CHUNKS,
              Topic.SNAPSHOTS,
              Topic.KERNELS,
              Topic.SOLUTIONS,
              Topic.PROGRESS,
              Topic.DEAD_LETTERS,
              Topic.FAILURES,
              Topic.INDEX,
              Topic.GRAPHS.leases());
      case BRIDGE ->
          with(
              keeping,
              Topic.PROGRESS,
              Topic.DEAD_LETTERS,
              Topic.INDEX,
              Topic.SHARES,
              Topic.KERNELS.leases(),
              Topic.KERNEL_SOLUTIONS.leases());
    };
  }

  /**
   * Returns the topics whose schemas it needs an id for: those to which it writes more than
   * deletions, and that of outside solvers.
   */
  public List<Topic<?>> schemas() {
    List<Topic<?>> submitting = List.of(Topic.GRAPHS, Topic.CHUNKS, Topic.CONTROL, Topic.CLAIMS);
    return switch (this) {
      case READER, REDUCER -> writes();
      case CLIENT -> submitting;
      case INGEST -> with(submitting, Topic.WATCHED);
      case MONITOR -> with(submitting, Topic.STATUS, Topic.MONITOR_EVENTS);
      case BRIDGE ->
          List.of(
              Topic.CHUNKS,
              Topic.SNAPSHOTS,
              Topic.SOLUTIONS,
              Topic.PROGRESS,
              Topic.DEAD_LETTERS,
              Topic.FAILURES,
              Topic.INDEX,
              Topic.SHARES,
              Topic.KERNELS.leases(),
              Topic.KERNEL_SOLUTIONS.leases(),
              Topic.KERNEL_SOLUTIONS);
    };
  }

  /** Returns all that it needs of Kafka once the topics exist. Read and Write imply Describe. */
  public List<Permission> permissions(Bus bus) {
    List<Permission> needs = new ArrayList<>();
    reads().forEach(topic -> needs.add(Permission.topic(AclOperation.READ, bus.name(topic))));
    for (Topic<?> topic : writes()) {
      needs.add(Permission.topic(AclOperation.WRITE, bus.name(topic)));
      needs.add(Permission.topic(AclOperation.DESCRIBE_CONFIGS, bus.name(topic)));
    }
    List<String> groups =
        switch (this) {
          case READER, CLIENT, INGEST -> List.of();
          case REDUCER -> List.of(bus.group(Topic.GRAPHS));
          case BRIDGE ->
              List.of(
                  bus.group(Topic.KERNELS),
                  bus.group(Topic.KERNEL_SOLUTIONS),
                  bus.prefixed(TIMER_GROUP),
                  bus.prefixed(ORPHAN_GROUP));
          case MONITOR -> List.of(bus.prefixed(MONITOR_GROUP));
        };
    groups.forEach(group -> needs.add(Permission.group(AclOperation.READ, group)));
    if (this == READER || this == CLIENT) {
      needs.add(Permission.group(AclOperation.DESCRIBE, bus.prefixed(MONITOR_GROUP)));
    }
    if (this == MONITOR) {
      // Streams trims the topic behind itself.
      needs.add(Permission.topic(AclOperation.DELETE, bus.name(Topic.MONITOR_EVENTS)));
    }
    return needs;
  }

  public Set<Topic<?>> topics() {
    Set<Topic<?>> topics = new LinkedHashSet<>(reads());
    topics.addAll(writes());
    return topics;
  }

  private static List<Topic<?>> with(List<Topic<?>> topics, Topic<?>... more) {
    return Stream.concat(topics.stream(), Stream.of(more)).toList();
  }
}
