package dev.bellows.monitor.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import dev.bellows.messaging.internal.job.StatusKeys;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.testing.Story;
import dev.bellows.messaging.testing.Story.Event;
import dev.bellows.schemas.BoundSample;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.StatusRecord;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** A status tells of the kernels and the set that can be fetched. */
class LiveStatusTest {
  private final TopologyDriver driver = new TopologyDriver();
  private final Story story = Story.usual();

  @AfterEach
  void close() {
    driver.close();
  }

  private static ReductionState reductionOf(Event kernel) {
    return ((KernelRecord) kernel.value()).getReduction();
  }

  private Event finalKernel(long time, int vertices) {
    Event kernel = story.kernel(Topic.KERNELS, time, vertices);
    reductionOf(kernel).put("stopReason", "STALLED");
    return kernel;
  }

  private Event snapshot(int number, long time, int vertices) {
    Event snapshot = story.kernel(Topic.SNAPSHOTS, time, vertices);
    reductionOf(snapshot).put("snapshots", number);
    return snapshot;
  }

  private Event reported(long time, long weight, long bound) {
    Event event = story.solving(time, weight);
    ((ProgressEvent) event.value()).put("upperBound", bound);
    return event;
  }

  private Event published(long time, long weight, long bound) {
    Event event = story.solution(time, weight, false);
    ((SolutionRecord) event.value()).put("upperBound", bound);
    return event;
  }

  private Event answerTo(Event snapshot, long time) {
    Event event = story.solution(time, 90, true);
    ((SolutionRecord) event.value()).put("reduction", reductionOf(snapshot));
    return event;
  }

  private Map<String, Object> summary(Event... events) throws IOException {
    return StatusKeys.summary(driver.send("a", events));
  }

  @Test
  void theBestKernelIsTheLatestSizeUntilOneIsPublished() throws IOException {
    assertThat(summary(story.job())).doesNotContainKey("best_kernel_vertices");
    assertThat(summary(story.reducing(100, 900))).containsEntry("best_kernel_vertices", 900);
    assertThat(summary(snapshot(1, 200, 800), story.reducing(300, 700)))
        .containsEntry("best_kernel_vertices", 800)
        .containsEntry("kernel_vertices", 700)
        .containsEntry("snapshots", 1);
  }

  @Test
  void snapshotsAfterTheFinalKernelCountInAnyOrderAndLeaveItsFigures() throws IOException {
    Event first = snapshot(1, 2000, 300);
    List<Event> events =
        new ArrayList<>(
            List.of(
                story.job(),
                story.reducing(500, 700),
                finalKernel(1000, 400),
                first,
                first,
                story.solving(2500, 80),
                snapshot(2, 3000, 0),
                answerTo(first, 4000)));
    for (int seed = 0; seed < 20; seed++) {
      Collections.shuffle(events, new Random(seed));
      StatusRecord status = driver.send("job" + seed, events.toArray(Event[]::new));
      assertThat(StatusKeys.summary(status))
          .containsEntry("state", "done")
          .containsEntry("kernel_vertices", 400)
          .containsEntry("kernel_edges", 1200L)
          .containsEntry("stop_reason", "stalled")
          .containsEntry("best_kernel_vertices", 0)
          .containsEntry("best_kernel_edges", 0L)
          .containsEntry("snapshots", 2);
      assertThat(status.getHistory())
          .extracting(KernelSize::getElapsedMillis, KernelSize::getVertices)
          .containsExactly(
              tuple(500L, 700),
              tuple(1000L, 400),
              tuple(2000L, 300),
              tuple(3000L, 0),
              tuple(4000L, 0));
    }
  }

  @Test
  void anAnswerToAnEarlySnapshotRewritesNoKernelFigure() throws IOException {
    Event early = snapshot(1, 500, 800);
    assertThat(summary(story.job(), early, finalKernel(1000, 400), answerTo(early, 2000)))
        .containsEntry("kernel_vertices", 400)
        .containsEntry("stop_reason", "stalled");
  }

  @Test
  void theWeightIsThatOfTheSetThatCanBeFetched() throws IOException {
    assertThat(summary(story.job(), published(1000, 50, 100), reported(1500, 80, 100)))
        .containsEntry("weight", BigDecimal.valueOf(50));
  }

  @Test
  void theBoundsOfACancelledJobEndAtItsSummary() throws IOException {
    StatusRecord status =
        driver.send(
            "a",
            story.job(),
            published(1000, 50, 100),
            reported(1500, 80, 90),
            story.order(1600, ControlAction.CANCEL));
    assertThat(status.getBounds())
        .last()
        .extracting(BoundSample::getWeight, BoundSample::getUpperBound)
        .containsExactly(status.getWeight(), status.getUpperBound());
  }

  @Test
  void theBoundDoesNotRiseAtTheHandover() throws IOException {
    driver.send("a", story.job(), published(1000, 50, 95));
    assertThat(driver.send("a", reported(1050, 60, 140)).getUpperBound()).isEqualTo(95);
    // A bridge that writes at the same moment as the reducer has not seen its bound.
    assertThat(driver.send("a", published(1060, 60, 140)).getUpperBound()).isEqualTo(95);
  }

  @Test
  void aDisprovedBoundDoesNotComeBack() throws IOException {
    StatusRecord status =
        driver.send(
            "a",
            story.job(),
            published(500, 40, 99),
            published(1000, 50, 55),
            published(2000, 60, 95));
    assertThat(status.getUpperBound()).isEqualTo(95);
    assertThat(status.getBounds())
        .extracting(BoundSample::getWeight, BoundSample::getUpperBound)
        .containsExactly(tuple(40L, 99L), tuple(50L, 99L), tuple(60L, 95L));
  }

  @Test
  void aSummaryHasTheSettingsAsTheReportWritesThem() throws IOException {
    Event job = story.job();
    ((Job) job.value()).getSettings().put("rules", Map.of("twin", false, "fold", true));
    assertThat(summary(job).get("settings"))
        .isEqualTo(
            Map.of(
                "time_limit", "60",
                "spread", "1",
                "solve_mode", "bridge",
                "early_stop", "true",
                "fallback", "true",
                "switched_rules", "fold=true twin=false",
                "rule_timing", "false"));
  }
}
