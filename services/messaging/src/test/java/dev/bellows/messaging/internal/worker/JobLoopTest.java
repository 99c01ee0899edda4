package dev.bellows.messaging.internal.worker;

import static dev.bellows.messaging.testing.Fixtures.awaitNoBacklog;
import static dev.bellows.messaging.testing.Fixtures.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.bellows.messaging.internal.job.Indexer;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Connection;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.ByHand;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.Resources;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.LeaseState;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.RegisterExtension;

@ExtendWith(TestCluster.class)
@Timeout(180)
class JobLoopTest {

  @RegisterExtension final Resources test = new Resources();

  private final List<String> taken = new CopyOnWriteArrayList<>();

  @Test
  void aJobThatOutlastsItsLeaseRunsOnce() throws IOException {
    try (Bus bus = Bus.connect(TestCluster.isolated(1, Map.of("session.timeout.ms", "2500")))) {
      submit(bus, "long", "next");
      try (var worker =
              worker(
                  bus,
                  attempt -> attempt.job().equals("next") || attempt.elapsed().toSeconds() >= 4);
          var unused =
              worker(
                  bus,
                  attempt -> attempt.job().equals("next") || attempt.elapsed().toSeconds() >= 4)) {
        awaitNoBacklog(bus, Topic.GRAPHS);
        worker.requireAlive();
      }
    }

    assertThat(taken).containsExactlyInAnyOrder("long 1", "next 1");
  }

  @Test
  void aJobMayBeHandedFromOneStoppedWorkerToTheNextAnyNumberOfTimes() throws IOException {
    try (Bus bus = Bus.connect(TestCluster.isolated(1, Map.of()))) {
      submit(bus, "job");
      for (int number = 1; number <= 6; number++) {
        String expected = "job " + number;
        try (var unused = worker(bus, attempt -> false)) {
          eventually(() -> taken.contains(expected), found -> found);
        }
      }
      try (var unused = worker(bus, attempt -> true)) {
        awaitNoBacklog(bus, Topic.GRAPHS);
      }

      assertThat(taken).hasSize(7).endsWith("job 7");
      assertThat(Fixtures.read(bus, Topic.DEAD_LETTERS, "job")).isEmpty();
    }
  }

  @Test
  void jobsOfOnePartitionRunAtOnceAndShortOnesPassThem() throws IOException {
    Bus bus = test.connect(1);
    for (int i = 0; i < 4; i++) {
      test.own(worker(bus, attempt -> attempt.job().startsWith("short")));
    }
    submit(bus, "a", "b", "c", "short", "shorter");
    eventually(taken::size, size -> size == 5);
    assertThat(taken).containsExactlyInAnyOrder("a 1", "b 1", "c 1", "short 1", "shorter 1");
  }

  @Test
  void workersThatRaceTakeEachJobOnceAndANewOneGoesOnFromTheirSnapshot() throws IOException {
    Bus bus = test.connect(3);
    // Enough for a snapshot of the leases, though eight may share a record.
    String[] jobs = IntStream.range(0, 1800).mapToObj(i -> "job" + i).toArray(String[]::new);
    try (var one = worker(bus, attempt -> true);
        var other = worker(bus, attempt -> true)) {
      submit(bus, jobs);
      awaitNoBacklog(bus, Topic.GRAPHS);
      one.requireAlive();
      other.requireAlive();
    }
    TopicPartition leases = new TopicPartition(bus.name(Topic.GRAPHS.leases()), 0);
    Admin admin = test.admin();
    bus.await(admin.deleteRecords(Map.of(leases, RecordsToDelete.beforeOffset(150))).all());
    bus.await(admin.deleteConsumerGroups(List.of(bus.group(Topic.GRAPHS))).all());
    test.own(worker(bus, attempt -> true));
    submit(bus, "last");
    awaitNoBacklog(bus, Topic.GRAPHS);
    assertThat(taken)
        .hasSize(jobs.length + 1)
        .doesNotHaveDuplicates()
        .allMatch(attempt -> attempt.endsWith(" 1"));
  }

  @Test
  void jobsThatWereLeasedAheadOfALongOneGoToOthersAsUntried() throws IOException {
    Bus bus = test.connect(1);
    // Whichever the lengths of the runs, some long job is leased together with its successors.
    String[] jobs =
        IntStream.range(0, 93)
            .mapToObj(i -> (i % 31 == 25 ? "long" : "short") + i)
            .toArray(String[]::new);
    submit(bus, jobs);
    for (int number = 0; number < 3; number++) {
      test.own(worker(bus, attempt -> attempt.job().startsWith("short")));
      String expected = "long" + (31 * number + 25) + " 1";
      eventually(() -> taken.contains(expected), found -> found);
    }
    test.own(worker(bus, attempt -> true));

    eventually(taken::size, size -> size >= jobs.length);
    assertThat(taken)
        .containsExactlyInAnyOrderElementsOf(Stream.of(jobs).map(job -> job + " 1").toList());
    List<LeaseState> states = new ArrayList<>();
    try (Tail leases = Tail.fromStart(bus, Topic.GRAPHS.leases())) {
      leases.catchUp(
          record ->
              bus.decode(Topic.GRAPHS.leases(), record)
                  .getLeases()
                  .forEach(lease -> states.add(lease.getState())));
    }
    assertThat(states).contains(LeaseState.RETURNED);
  }

  @Test
  void aWorkerStandsByUntilThoseOfTheFirstReleaseHaveLeftAndGoesOnFromTheirOffsets()
      throws IOException {
    Bus bus = test.connect(1);
    submit(bus, "done", "begun", "new");
    TopicPartition partition = new TopicPartition(bus.name(Topic.GRAPHS), 0);
    try (KafkaConsumer<String, byte[]> older =
        bus.newConsumer(Map.of("group.id", bus.group(Topic.GRAPHS)))) {
      older.subscribe(List.of(partition.topic()));
      while (older.assignment().isEmpty()) {
        older.poll(Duration.ofMillis(50));
      }
      test.own(worker(bus, attempt -> true));
      await().during(Duration.ofSeconds(1)).until(taken::isEmpty);
      older.commitSync(Map.of(partition, new OffsetAndMetadata(1, "attempt=2 deaths=0")));
    }
    awaitNoBacklog(bus, Topic.GRAPHS);
    assertThat(taken).containsExactly("begun 3", "new 1");
  }

  @Test
  void aQueueThatIsMadeAnewIsWorkedOffFromItsStart() throws Exception {
    Connection connection = TestCluster.isolated(1, Map.of());
    for (String job : List.of("old", "new")) {
      try (Bus bus = Bus.connect(connection)) {
        submit(bus, job);
        try (var unused = worker(bus, attempt -> true)) {
          eventually(() -> taken.contains(job + " 1"), found -> found);
        }
        assertThat(Fixtures.jobs(test.own(new JobClient(bus))))
            .extracting(JobStatus::job)
            .containsExactly(job);
        Indexer.index(bus, 1);
        ByHand.deleteTopics(test.admin(), List.of(bus.name(Topic.GRAPHS)));
      }
    }
  }

  @Test
  void aWorkerMakesItsDeletedTopicsAnewAndGoesOn() throws IOException {
    Bus bus = test.connect(1);
    JobLoop<Job> worker = test.own(worker(bus, attempt -> true));
    submit(bus, "old", "older");
    awaitNoBacklog(bus, Topic.GRAPHS);
    List<Topic<?>> topics = List.of(Topic.GRAPHS, Topic.INDEX);
    Map<String, String> ids = bus.topicIds(topics);

    bus.await(test.admin().deleteTopics(ids.keySet()).all());
    await()
        .atMost(Duration.ofSeconds(90))
        .ignoreExceptions()
        .until(() -> Collections.disjoint(bus.topicIds(topics).values(), ids.values()));
    submit(bus, "new", "newer", "newest");

    eventually(taken::size, size -> size >= 5);
    assertThat(taken).containsExactly("old 1", "older 1", "new 1", "newer 1", "newest 1");
    worker.requireAlive();
  }

  @Test
  void aCheckOfTheTopicsThatFailsDuringAJobIsRepeated() throws Exception {
    Bus bus = test.connect(1);
    JobLoop<Job> worker = test.own(worker(bus, attempt -> false));
    submit(bus, "job");
    eventually(taken::size, size -> size == 1);
    List<Topic<?>> unsafe = List.of(Topic.SNAPSHOTS);
    alterCleanupOfSnapshots(bus, AlterConfigOp.OpType.SET);
    eventually(() -> bus.topics().areSafe(unsafe), safe -> !safe);

    // A new topic starts the check, which may not overrule an operator's setting.
    ByHand.deleteTopics(test.admin(), List.of(bus.name(Topic.INDEX)));
    assertThat(bus.topics().create(List.of(Topic.INDEX))).isEmpty();
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(90))
        .until(() -> String.valueOf(worker.fault()).contains("cleanup.policy=delete"));
    alterCleanupOfSnapshots(bus, AlterConfigOp.OpType.DELETE);

    eventually(() -> bus.topics().areSafe(unsafe), safe -> safe);
    assertThat(taken).containsExactly("job 1");
  }

  private void alterCleanupOfSnapshots(Bus bus, AlterConfigOp.OpType type) throws IOException {
    ConfigResource topic = new ConfigResource(ConfigResource.Type.TOPIC, bus.name(Topic.SNAPSHOTS));
    AlterConfigOp change = new AlterConfigOp(new ConfigEntry(Topic.CLEANUP_POLICY, "delete"), type);
    bus.await(test.admin().incrementalAlterConfigs(Map.of(topic, List.of(change))).all());
  }

  private static void submit(Bus bus, String... jobs) throws IOException {
    for (String job : jobs) {
      new JobClient(bus).submitNew(job, job, Fixtures.PATH, Fixtures.endless().build());
    }
  }

  private JobLoop<Job> worker(Bus bus, Predicate<Attempt> finished) throws IOException {
    return JobLoop.start(
        bus,
        Topic.GRAPHS,
        Role.REDUCER,
        (job, attempt) -> {
          taken.add(job.getJob() + " " + attempt.number());
          eventually(
              () -> attempt.shouldStop(ControlAction.CANCEL) || finished.test(attempt),
              stop -> stop);
          attempt.requireActive();
        });
  }
}
