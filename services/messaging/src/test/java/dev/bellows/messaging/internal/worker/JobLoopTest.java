package dev.bellows.messaging.internal.worker;

import static dev.bellows.messaging.testing.Fixtures.awaitNoBacklog;
import static dev.bellows.messaging.testing.Fixtures.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Fixtures;
import dev.bellows.messaging.testing.TestCluster;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(TestCluster.class)
@Timeout(180)
class JobLoopTest {
  private final List<String> taken = new CopyOnWriteArrayList<>();

  @Test
  void aJobThatOutlastsThePollIntervalRunsOnce() throws IOException {
    try (Bus bus =
        Bus.connect(
            TestCluster.isolated(
                1, Map.of("max.poll.interval.ms", "1500", "heartbeat.interval.ms", "200")))) {
      submit(bus, "long", "next");
      try (var worker =
          worker(
              bus, attempt -> attempt.job().equals("next") || attempt.elapsed().toSeconds() >= 4)) {
        awaitNoBacklog(bus, Topic.GRAPHS);
        worker.requireAlive();
      }
    }

    assertThat(taken).containsExactly("long 1", "next 1");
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
  void jobsSpreadOverPartitionsSoThatTwoWorkersRunTwoAtOnce() throws IOException {
    try (Bus bus = Bus.connect(TestCluster.isolated(2, Map.of("heartbeat.interval.ms", "200")))) {
      submit(bus, "a", "b");
      assertThat(bus.offsets().backlog(Topic.GRAPHS)).containsExactly(1, 1);
      CountDownLatch release = new CountDownLatch(1);
      Map<String, Attempt> byWorker = new ConcurrentHashMap<>();
      Predicate<Attempt> held =
          attempt -> {
            byWorker.put(attempt.worker(), attempt);
            return release.getCount() == 0;
          };
      try (var one = worker(bus, held);
          var other = worker(bus, held)) {
        eventually(
            () ->
                byWorker.values().stream()
                    .filter(attempt -> !attempt.shouldStop(ControlAction.CANCEL))
                    .map(Attempt::job)
                    .distinct()
                    .count(),
            running -> running == 2);
        release.countDown();
        awaitNoBacklog(bus, Topic.GRAPHS);
        one.requireAlive();
        other.requireAlive();
      }
    }
  }

  @Test
  void workersThatJoinTakeAllPartitionsButThatOfALongJob() throws IOException {
    try (Bus bus = Bus.connect(TestCluster.isolated(6, Map.of("heartbeat.interval.ms", "100")))) {
      Predicate<Attempt> allButLong = attempt -> !attempt.job().equals("long");
      Fixtures.enqueue(bus, 5, "long", Fixtures.PATH, Fixtures.endless());
      try (var busy = worker(bus, allButLong)) {
        eventually(taken::size, size -> size == 1);
        for (int partition = 0; partition < 5; partition++) {
          Fixtures.enqueue(bus, partition, "short", Fixtures.PATH, Fixtures.endless());
        }
        try (var joiner = worker(bus, allButLong)) {
          eventually(
              () -> bus.offsets().backlog(Topic.GRAPHS), left -> LongStream.of(left).sum() == 1);
          joiner.requireAlive();
        }
        assertThat(busy.owns(5)).isTrue();
        // Alone again, it must not leave the other partitions without a worker.
        eventually(() -> busy.owns(0), owns -> owns);
      }
    }

    assertThat(taken).hasSize(6).containsOnlyOnce("long 1").containsOnly("long 1", "short 1");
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
        "test",
        (job, attempt) -> {
          taken.add(job.getJob() + " " + attempt.number());
          eventually(
              () -> attempt.shouldStop(ControlAction.CANCEL) || finished.test(attempt),
              stop -> stop);
          attempt.requireActive();
        });
  }
}
