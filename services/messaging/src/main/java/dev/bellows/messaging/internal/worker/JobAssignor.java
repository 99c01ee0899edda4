package dev.bellows.messaging.internal.worker;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.apache.kafka.clients.consumer.ConsumerGroupMetadata;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/**
 * Shares out the partitions of one topic among workers. The partition of a running job never moves.
 * The others are spread evenly, and with few moves, over the workers that no long job ties up.
 */
public final class JobAssignor implements ConsumerPartitionAssignor, Configurable {
  private @Nullable Membership membership;

  private record Member(Subscription subscription, Workload load, List<TopicPartition> share) {
    boolean owns(TopicPartition partition) {
      return subscription.ownedPartitions().contains(partition);
    }

    int generation() {
      return subscription.generationId().orElse(-1);
    }
  }

  @Override
  public void configure(Map<String, ?> config) {
    membership = (Membership) config.get(Membership.PROPERTY);
    String heartbeat = String.valueOf(config.get("heartbeat.interval.ms")).strip();
    membership().heartbeatIs(Duration.ofMillis(Long.parseLong(heartbeat)));
  }

  private Membership membership() {
    return Objects.requireNonNull(membership);
  }

  @Override
  public String name() {
    return "bellows-jobs";
  }

  @Override
  public List<RebalanceProtocol> supportedProtocols() {
    return List.of(RebalanceProtocol.COOPERATIVE);
  }

  @Override
  public ByteBuffer subscriptionUserData(Set<String> topics) {
    return membership().announce().encode();
  }

  @Override
  public void onAssignment(Assignment assignment, ConsumerGroupMetadata metadata) {
    membership().assigned();
  }

  @Override
  public GroupAssignment assign(Cluster cluster, GroupSubscription group) {
    Map<String, Member> members = new TreeMap<>();
    group
        .groupSubscription()
        .forEach(
            (id, subscription) ->
                members.put(
                    id,
                    new Member(
                        subscription,
                        Workload.decode(subscription.userData()),
                        new ArrayList<>())));
    List<Member> all = List.copyOf(members.values());
    List<TopicPartition> partitions =
        cluster.partitionsForTopic(all.get(0).subscription().topics().get(0)).stream()
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .sorted(Comparator.comparingInt(TopicPartition::partition))
            .toList();
    share(partitions, all);

    Map<String, Assignment> assignments = new HashMap<>();
    members.forEach(
        (id, member) -> {
          // A partition that moves is first given up, which sets off the round that hands it on.
          member.share().removeIf(moved -> !member.owns(moved) && owner(moved, all).isPresent());
          assignments.put(id, new Assignment(member.share()));
        });
    return new GroupAssignment(assignments);
  }

  private static void share(List<TopicPartition> partitions, List<Member> all) {
    List<Member> free = all.stream().filter(member -> !member.load().tiedUp()).toList();
    List<Member> takers = free.isEmpty() ? all : free;
    List<TopicPartition> movable = new ArrayList<>();
    for (TopicPartition partition : partitions) {
      owner(partition, all)
          .filter(owner -> owner.load().partition() == partition.partition())
          .ifPresentOrElse(owner -> owner.share().add(partition), () -> movable.add(partition));
    }
    int pinned = takers.stream().mapToInt(member -> member.share().size()).sum();
    int total = movable.size() + pinned;
    int quota = total / takers.size();
    List<TopicPartition> left = new ArrayList<>();
    for (TopicPartition partition : movable) {
      // As many takers may have one more than the quota as the division leaves over.
      long over = takers.stream().filter(member -> member.share().size() > quota).count();
      int limit = over < total % takers.size() ? quota + 1 : quota;
      owner(partition, all)
          .filter(owner -> takers.contains(owner) && owner.share().size() < limit)
          .ifPresentOrElse(owner -> owner.share().add(partition), () -> left.add(partition));
    }
    for (TopicPartition partition : left) {
      Collections.min(takers, Comparator.comparingInt(member -> member.share().size()))
          .share()
          .add(partition);
    }
  }

  /** A worker that has missed a rebalance may still believe that it owns a partition. */
  private static Optional<Member> owner(TopicPartition partition, List<Member> all) {
    return all.stream()
        .filter(member -> member.owns(partition))
        .max(Comparator.comparingInt(Member::generation));
  }
}
