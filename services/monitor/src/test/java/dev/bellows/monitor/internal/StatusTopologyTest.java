package dev.bellows.monitor.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.messaging.internal.job.StatusKeys;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Story;
import dev.bellows.messaging.testing.Story.Event;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.SolveMode;
import dev.bellows.schemas.StatusRecord;
import dev.bellows.schemas.StatusState;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class StatusTopologyTest {
  private final TopologyDriver driver = new TopologyDriver();
  private final Story story = Story.usual();

  @AfterEach
  void close() {
    driver.close();
  }

  private StatusState state(String job, Event... events) throws IOException {
    return driver.send(job, events).getState();
  }

  @Test
  void aJobPassesThroughItsStates() throws IOException {
    assertThat(state("a", story.job())).isEqualTo(StatusState.QUEUED);
    assertThat(state("a", story.reducing(500, 700))).isEqualTo(StatusState.REDUCING);
    assertThat(state("a", story.kernel(Topic.KERNELS, 1000, 400))).isEqualTo(StatusState.REDUCED);
    // The bridge's clock is behind the reducer's.
    assertThat(StatusKeys.summary(driver.send("a", story.solving(400, 80))))
        .containsEntry("state", "solving")
        .containsEntry("worker", "bridge")
        .containsEntry("has_solution", false)
        .doesNotContainKeys("weight", "upper_bound", "optimal", "shrink_rate");

    StatusRecord done = driver.send("a", story.solution(2000, 90, true));
    assertThat(StatusKeys.summary(done))
        .containsEntry("state", "done")
        .containsEntry("weight", BigDecimal.valueOf(90))
        .containsEntry("upper_bound", BigDecimal.valueOf(100))
        .containsEntry("kernel_vertices", 400)
        .containsEntry("updated", Story.START + 2000);
    assertThat(done.getHistory())
        .extracting(KernelSize::getVertices)
        .containsExactly(700, 400, 400);
  }

  private Event jobWithScale(String unit, String roundingError) {
    Event plain = story.job();
    Job job =
        Job.newBuilder((Job) plain.value())
            .setWeightUnit(unit)
            .setRoundingError(roundingError)
            .build();
    return new Event(plain.topic(), job, plain.timestamp());
  }

  @Test
  void weightsAreShownInTheUnitsOfTheJobAndABadUnitHidesNoJob() throws IOException {
    assertThat(
            StatusKeys.summary(
                driver.send("a", jobWithScale("0.01", "0.002"), story.solution(2000, 90, true))))
        .containsEntry("weight", new BigDecimal("0.9"))
        .containsEntry("upper_bound", new BigDecimal("1.002"))
        .containsEntry("offset", new BigDecimal("0.07"))
        .containsEntry("rounded", true);
    assertThat(
            StatusKeys.summary(
                driver.send("b", jobWithScale("x", "0"), story.letter(4, true, false))))
        .containsEntry("state", "failed");
  }

  @Test
  void doneBeatsFailedWhichBeatsCancelled() throws IOException {
    assertThat(
            state(
                "a",
                story.job(),
                story.letter(1, false, false),
                story.order(2, ControlAction.STOP)))
        .isEqualTo(StatusState.QUEUED);
    assertThat(state("a", story.order(3, ControlAction.CANCEL))).isEqualTo(StatusState.CANCELLED);
    assertThat(StatusKeys.summary(driver.send("a", story.letter(4, true, false))))
        .containsEntry("state", "failed")
        .containsEntry("error", "no heap")
        .containsEntry("attempt", 3);
    assertThat(StatusKeys.summary(driver.send("a", story.solution(5, 90, true))))
        .containsEntry("state", "done")
        .doesNotContainKey("error");

    Story kernelOnly = new Story(Story.START, SolveMode.KERNEL_ONLY);
    assertThat(state("b", kernelOnly.job(), kernelOnly.kernel(Topic.SNAPSHOTS, 5, 9)))
        .isEqualTo(StatusState.QUEUED);
    assertThat(state("b", kernelOnly.kernel(Topic.KERNELS, 9, 0))).isEqualTo(StatusState.DONE);
  }

  @Test
  void anAnswerToASnapshotLeavesTheKernelLive() throws IOException {
    StatusRecord status =
        driver.send("a", story.job(), story.solution(1500, 50, false), story.reducing(2000, 300));
    assertThat(StatusKeys.summary(status))
        .containsEntry("kernel_vertices", 300)
        .containsEntry("has_solution", true)
        .doesNotContainKey("stop_reason");
  }

  @Test
  void theRateLooksBackOneWindowAndAnUnchangedKernelStalls() throws IOException {
    driver.send("a", story.job());
    for (int second = 0; second <= 20; second++) {
      driver.send("a", story.reducing(second * 1000L, second < 5 ? 1000 : 800 - 10 * second));
    }
    assertThat(driver.status("a").getShrinkRate()).isEqualTo(10.0);
    for (int second = 21; second < 30; second++) {
      assertThat(driver.send("a", story.reducing(second * 1000L, 600)).getStalled()).isFalse();
    }
    StatusRecord stalled = driver.send("a", story.reducing(30_000, 600));
    assertThat(stalled.getStalled()).isTrue();
    assertThat(stalled.getShrinkRate()).isZero();
    assertThat(driver.send("a", story.reducing(31_000, 599)).getStalled()).isFalse();
  }

  @Test
  void theHistoryOfADayIsShortAndSpansIt() throws IOException {
    driver.send("a", story.job());
    int vertices = 1000;
    long time = 100;
    for (; time < Duration.ofDays(1).toMillis(); time += 50 + time / 90) {
      driver.send("a", story.reducing(time, vertices--));
    }
    List<KernelSize> history = driver.status("a").getHistory();
    assertThat(1000 - vertices).isGreaterThan(800);
    assertThat(history).hasSizeBetween(400, 492);
    assertThat(history).extracting(KernelSize::getElapsedMillis).isSorted().startsWith(100L);
    assertThat(history.get(history.size() - 1).getVertices()).isEqualTo(vertices + 1);
  }

  @Test
  void aSuccessorsHistoryDropsWhatWasLost() throws IOException {
    StatusRecord status =
        driver.send(
            "a",
            story.job(),
            story.reducing(1000, 900),
            story.reducing(2000, 500),
            story.reducing(3000, 400),
            story.reducing(9000, 2, 2500, 800));
    assertThat(status.getWorker()).isEqualTo("reducer-2");
    assertThat(status.getHistory()).extracting(KernelSize::getVertices).containsExactly(900, 800);
  }

  @Test
  void onlyARunningJobGoesSilentAndOnlyOnceTheMonitorHasCaughtUp() throws IOException {
    driver.send("queued", story.job());
    driver.send("reduced", story.job(), story.reducing(1, 9), story.kernel(Topic.KERNELS, 2, 9));
    // Its worker's clock is far behind, which alone means nothing.
    Story old = new Story(Story.START - Duration.ofDays(1).toMillis(), SolveMode.BRIDGE);
    driver.send("running", old.job(), old.reducing(1, 9));
    driver.pass(14);
    assertThat(driver.status("running").getSilent()).isFalse();
    driver.caughtUp = false;
    driver.pass(60);
    assertThat(driver.status("running").getSilent()).isFalse();
    driver.caughtUp = true;
    driver.pass(1);
    assertThat(driver.status("running").getSilent()).isTrue();
    assertThat(driver.status("queued").getSilent()).isFalse();
    assertThat(driver.status("reduced").getSilent()).isFalse();

    assertThat(driver.send("running", old.reducing(1, 9)).getSilent()).as("a repeat").isTrue();
    assertThat(driver.send("running", old.reducing(2, 9)).getSilent()).isFalse();
    driver.pass(15);
    assertThat(driver.status("running").getSilent()).isTrue();
  }

  @Test
  void aRemovedJobLeavesNothingBehindAndItsIdIsFree() throws IOException {
    Event[] old = {
      story.reducing(500, 10), story.letter(600, true, false), story.solution(700, 99, true)
    };
    for (String job : List.of("gone", "again")) {
      assertThat(driver.send(job, old)).as("events before their job").isNull();
      assertThat(state(job, story.job())).isEqualTo(StatusState.DONE);
      assertThat(driver.send(job, story.removal(1000))).isNull();
      assertThat(driver.send(job, old)).isNull();
    }
    Story next = new Story(Story.START + 2000, SolveMode.BRIDGE);
    assertThat(state("again", next.job())).isEqualTo(StatusState.QUEUED);
    StatusRecord status = driver.send("again", next.reducing(900, 5), next.solution(950, 3, false));
    assertThat(status.getWeight()).isEqualTo(3);
    assertThat(status.getHistory()).extracting(KernelSize::getVertices).containsExactly(5);

    assertThat(driver.stores("gone")).isTrue();
    driver.pass(15);
    assertThat(driver.stores("gone")).isFalse();
    assertThat(driver.stores("again")).isTrue();
  }

  @Test
  void namedEventsCountForTheirSubmissionAloneWhateverTheClocksAndTheOrder() throws IOException {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      // The second submitter's clock is a day behind, or ahead.
      Story next =
          new Story(Story.START + Duration.ofDays(seed % 2 * 2 - 1).toMillis(), SolveMode.BRIDGE);
      List<Event> own = next.randomEvents(random).stream().map(next::named).toList();
      List<Event> events = new ArrayList<>(own.subList(1, own.size()));
      story.randomEvents(random).stream().skip(1).map(story::named).forEach(events::add);
      Collections.shuffle(events, random);
      int at = 0;
      for (Event ofGraphs : List.of(story.named(story.job()), story.removal(1), own.get(0))) {
        at = random.nextInt(at, events.size() + 1);
        events.add(at++, ofGraphs);
      }

      StatusRecord alone = driver.send("alone" + seed, own.toArray(Event[]::new));
      StatusRecord reused = driver.send("reused" + seed, events.toArray(Event[]::new));

      assertThat(StatusRecord.newBuilder(reused).setJob(alone.getJob()).build())
          .as("seed %d", seed)
          .isEqualTo(alone);
      assertThat(driver.send("reused" + seed, story.removal(1))).isNull();
    }
  }

  @Test
  void unreadableRecordsStopNothingAndAnUnreadableJobShowsItsFailure() throws IOException {
    for (Topic<?> topic : EventReader.INPUTS) {
      driver.sendBytes(topic, "bad", new byte[] {9}, Story.START);
      driver.sendBytes(topic, null, new byte[] {9}, Story.START);
    }
    assertThat(StatusKeys.summary(driver.send("bad", story.letter(1, true, false))))
        .containsEntry("state", "failed")
        .doesNotContainKey("time_limit");
    assertThat(state("a", story.job())).isEqualTo(StatusState.QUEUED);
  }

  @Test
  void neitherOrderNorRepetitionChangesAStatus() throws IOException {
    Set<StatusState> seen = EnumSet.noneOf(StatusState.class);
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      List<Event> events = new ArrayList<>();
      if (random.nextBoolean()) {
        Story earlier = new Story(Story.START - 100_000, SolveMode.BRIDGE);
        events.addAll(earlier.randomEvents(random));
        events.add(earlier.removal(90_000));
      }
      events.addAll(story.randomEvents(random));
      StatusRecord expected = driver.send("seed" + seed, events.toArray(Event[]::new));
      seen.add(expected.getState());

      for (int round = 0; round < 2; round++) {
        List<Event> jumbled = new ArrayList<>(events);
        events.stream().filter(event -> random.nextInt(3) == 0).forEach(jumbled::add);
        Collections.shuffle(jumbled, random);
        StatusRecord status = driver.send(seed + "/" + round, jumbled.toArray(Event[]::new));
        assertThat(StatusRecord.newBuilder(status).setJob(expected.getJob()).build())
            .as("seed %d", seed)
            .isEqualTo(expected);
      }
    }
    assertThat(seen).containsExactlyInAnyOrder(StatusState.values());
  }
}
