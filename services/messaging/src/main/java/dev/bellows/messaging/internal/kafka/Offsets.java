package dev.bellows.messaging.internal.kafka;

import dev.bellows.messaging.internal.wire.Topic;
import java.io.IOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.GroupIdNotFoundException;

/** Asks the broker how far topics have been written, and how far groups have read. Thread-safe. */
public final class Offsets {
  private final Bus bus;
  private final Admin admin;

  Offsets(Bus bus, Admin admin) {
    this.bus = bus;
    this.admin = admin;
  }

  /** Returns whether any process is a member of a consumer group at present. */
  public boolean hasMembers(String group) throws IOException {
    try {
      return bus.await(admin.describeConsumerGroups(List.of(group)).all()).values().stream()
          .anyMatch(description -> !description.members().isEmpty());
    } catch (IOException e) {
      if (e.getCause() instanceof GroupIdNotFoundException) {
        return false;
      }
      throw e;
    }
  }

  /**
   * Returns, for each partition of {@code topic}, the records that its workers have yet to finish.
   */
  public long[] backlog(Topic<?> topic) throws IOException {
    List<TopicPartition> partitions = bus.partitions(topic);
    Map<TopicPartition, OffsetAndMetadata> done =
        bus.await(admin.listConsumerGroupOffsets(bus.group(topic)).partitionsToOffsetAndMetadata());
    long[] backlog = new long[partitions.size()];
    ends(partitions)
        .forEach(
            (partition, end) -> {
              OffsetAndMetadata committed = done.get(partition);
              backlog[partition.partition()] = end - (committed == null ? 0 : committed.offset());
            });
    return backlog;
  }

  /** Returns whether {@code group} has committed all that is still kept before {@code ends}. */
  public boolean hasCommitted(String group, Map<TopicPartition, Long> ends) throws IOException {
    Map<TopicPartition, OffsetAndMetadata> done =
        bus.await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata());
    Map<TopicPartition, Long> starts = find(ends.keySet(), OffsetSpec.earliest());
    for (Map.Entry<TopicPartition, Long> end : ends.entrySet()) {
      OffsetAndMetadata committed = done.get(end.getKey());
      long start = starts.getOrDefault(end.getKey(), 0L);
      if (Math.max(start, committed == null ? 0 : committed.offset()) < end.getValue()) {
        return false;
      }
    }
    return true;
  }

  public Map<TopicPartition, Long> ends(Collection<TopicPartition> partitions) throws IOException {
    return find(partitions, OffsetSpec.latest());
  }

  private Map<TopicPartition, Long> find(Collection<TopicPartition> partitions, OffsetSpec which)
      throws IOException {
    Map<TopicPartition, OffsetSpec> query = new HashMap<>();
    partitions.forEach(partition -> query.put(partition, which));
    Map<TopicPartition, Long> offsets = new HashMap<>();
    bus.await(admin.listOffsets(query).all())
        .forEach((partition, found) -> offsets.put(partition, found.offset()));
    return offsets;
  }
}
