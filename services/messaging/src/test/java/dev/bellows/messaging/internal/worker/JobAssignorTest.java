package dev.bellows.messaging.internal.worker;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor.GroupSubscription;
import org.apache.kafka.clients.consumer.ConsumerPartitionAssignor.Subscription;
import org.apache.kafka.common.Cluster;
import org.apache.kafka.common.Node;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;

class JobAssignorTest {
  private static final int PARTITIONS = 12;
  private static final Cluster CLUSTER =
      new Cluster(
          "cluster",
          List.of(),
          IntStream.range(0, PARTITIONS)
              .mapToObj(index -> new PartitionInfo("jobs", index, null, new Node[0], new Node[0]))
              .toList(),
          Set.of(),
          Set.of());

  @Test
  void inAnyHistoryRunningJobsStayAndTheRestSettlesEvenlyWithinTwoRounds() {
    Random random = new Random(1);
    Map<String, List<TopicPartition>> owned = new HashMap<>(Map.of("0", List.of()));
    for (int event = 0; event < 2_000; event++) {
      String member = Integer.toString(1 + random.nextInt(14));
      if (owned.remove(member) == null && random.nextInt(3) == 0) {
        owned.put(member, List.of());
      }
      Map<String, Workload> loads = new HashMap<>();
      owned.forEach((id, own) -> loads.put(id, randomLoad(own, random)));

      owned = round(round(owned, loads), loads);

      assertThat(owned.values().stream().flatMap(List::stream))
          .hasSize(PARTITIONS)
          .doesNotHaveDuplicates();
      assertThat(round(owned, loads)).isEqualTo(owned);
      IntSummaryStatistics free = new IntSummaryStatistics();
      IntSummaryStatistics tiedUp = new IntSummaryStatistics();
      owned.forEach((id, own) -> (loads.get(id).tiedUp() ? tiedUp : free).accept(own.size()));
      if (free.getCount() > 0) {
        assertThat(free.getMax() - free.getMin()).isLessThanOrEqualTo(1);
        assertThat(tiedUp.getSum()).isEqualTo(tiedUp.getCount());
      }
    }
  }

  private static Workload randomLoad(List<TopicPartition> own, Random random) {
    return own.isEmpty() || random.nextBoolean()
        ? Workload.IDLE
        : new Workload(own.get(random.nextInt(own.size())).partition(), random.nextBoolean());
  }

  /** Also checks that no job moves, and that no partition goes straight from one to another. */
  private static Map<String, List<TopicPartition>> round(
      Map<String, List<TopicPartition>> owned, Map<String, Workload> loads) {
    Map<String, Subscription> group = new HashMap<>();
    owned.forEach(
        (id, own) ->
            group.put(
                id,
                new Subscription(
                    List.of("jobs"), loads.get(id).encode(), own, 1, Optional.empty())));
    Map<String, List<TopicPartition>> next = new HashMap<>();
    new JobAssignor()
        .assign(CLUSTER, new GroupSubscription(group))
        .groupAssignment()
        .forEach(
            (id, assignment) -> {
              List<TopicPartition> share = assignment.partitions();
              next.put(id, share.stream().sorted((a, b) -> a.partition() - b.partition()).toList());
              if (loads.get(id).partition() >= 0) {
                assertThat(share).contains(new TopicPartition("jobs", loads.get(id).partition()));
              }
              owned.forEach(
                  (other, own) ->
                      assertThat(other.equals(id) || share.stream().noneMatch(own::contains))
                          .isTrue());
            });
    return next;
  }
}
