package dev.bellows.bridge.internal;

import static dev.bellows.messaging.testing.Fixtures.eventually;
import static java.util.Collections.nCopies;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.kafka.LogEpochs;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.ByHand;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.LogMark;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(TestCluster.class)
@Timeout(180)
class ExternalJobTimerTest {
  @RegisterExtension final Resources test = new Resources();

  /** One of the jobs is on a partition that the timer takes over, and one on its own. */
  @Test
  void jobsWhoseEndsAreLostAreTimedAgainAlthoughTheirKernelsWereCommitted() throws Exception {
    Bus bus = test.connect(2);
    JobClient client = test.own(new JobClient(bus));
    Set<String> jobs = Set.of("a", "d");
    assertThat(jobs).map(job -> Log.partitionOf(job, 2)).containsExactlyInAnyOrder(0, 1);
    JobSettings settings =
        JobSettings.newBuilder()
            .setTimeLimitMillis(200)
            .setReduceTimeMillis(0L)
            .setSolveMode(SolveMode.EXTERNAL_ONLY)
            .build();
    try (var unused = ReducerWorker.start(bus)) {
      for (String job : jobs) {
        client.submitNew(job, "mesh", Fixtures.mesh(20), settings);
        Fixtures.first(bus, Topic.KERNELS, job);
      }
    }
    String group = bus.prefixed(Role.TIMER_GROUP);
    ExternalJobTimer staying = test.own(new ExternalJobTimer(bus));
    try (ExternalJobTimer leaving = new ExternalJobTimer(bus)) {
      eventually(
          () -> {
            staying.review();
            leaving.review();
            return bus.offsets().committed(group).values().stream()
                .filter(commit -> commit.offset() == 1)
                .count();
          },
          count -> count == 2);
      assertThat(Fixtures.liveKeys(bus, Topic.FAILURES)).isEqualTo(jobs);
      loseFailures(bus);
    }

    eventually(
        () -> {
          staying.review();
          return Fixtures.liveKeys(bus, Topic.FAILURES);
        },
        jobs::equals);

    assertThat(Fixtures.first(bus, Topic.FAILURES, "a").getReason()).contains("no outside solver");
  }

  @Test
  void theBrokerTakesTheNoteOfAThousandPartitions() throws IOException {
    Bus bus = test.connect(1);
    LogMark mark = new LogMark("kernels", "id", nCopies(1000, 100_000L), nCopies(1000, 3));
    Map<TopicPartition, OffsetAndMetadata> commit =
        Map.of(
            bus.partitions(Topic.KERNELS).get(0),
            new OffsetAndMetadata(0, CommitNote.of(nCopies(3, mark))));
    String group = bus.prefixed(Role.TIMER_GROUP);

    test.own(bus.newConsumer(Map.of("group.id", group))).commitSync(commit);

    assertThat(bus.offsets().committed(group)).isEqualTo(commit);
  }

  @Test
  void aDigestHoldsWhileItsTopicGrowsAndNotOnceItIsMadeAnew() throws Exception {
    Bus bus = test.connect(1);
    List<Topic<?>> topics = List.of(Topic.FAILURES);
    bus.await(bus.send(Topic.FAILURES, 0, "a", null));
    LogEpochs before = new LogEpochs(bus, topics);
    String note = CommitNote.digest(before.marks(before::end));

    bus.await(bus.send(Topic.FAILURES, 0, "b", null));
    assertThat(CommitNote.holds(note, new LogEpochs(bus, topics))).isTrue();

    loseFailures(bus);
    assertThat(CommitNote.holds(note, new LogEpochs(bus, topics))).isFalse();
  }

  private void loseFailures(Bus bus) throws Exception {
    List<Topic<?>> topics = List.of(Topic.FAILURES);
    ByHand.deleteTopics(test.admin(), List.of(bus.name(Topic.FAILURES)));
    assertThat(bus.topics().create(topics)).isEmpty();
    eventually(() -> bus.topics().missing(topics), List::isEmpty);
  }
}
