package dev.bellows.messaging.internal.job;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.messaging.testing.PlainCodec;
import dev.bellows.messaging.testing.Story;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class JobFoldTest {
  private static final int SEEDS = 300;

  @BeforeAll
  static void trustSchemas() {
    AvroSerde.trustSchemas();
  }

  private static JobFacts facts(Story.Event event) throws IOException {
    byte[] value = event.value() == null ? null : PlainCodec.bytes(event.value());
    return Facts.of(
        new PlainCodec(),
        new ConsumerRecord<>(event.topic().name(), 0, 0, "job", value),
        event.timestamp());
  }

  private static Optional<JobStatus> fold(List<Story.Event> events) throws IOException {
    List<JobFacts> all = new ArrayList<>();
    for (Story.Event event : events) {
      all.add(facts(event));
    }
    return all.stream()
        .filter(Objects::nonNull)
        .reduce(JobFold.PLAIN::merge)
        .flatMap(JobStatus::of);
  }

  private static JobState state(List<Story.Event> events) throws IOException {
    return fold(events).orElseThrow().state();
  }

  private static Story story(int seed) {
    return new Story(Story.START, seed % 4 == 0 ? SolveMode.KERNEL_ONLY : SolveMode.BRIDGE);
  }

  @Test
  void shuffledAndRepeatedRecordsGiveTheSameStatus() throws IOException {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      List<Story.Event> events = story(seed).randomEvents(random);
      List<Story.Event> jumbled = new ArrayList<>(events);
      events.stream().filter(event -> random.nextBoolean()).forEach(jumbled::add);
      Collections.shuffle(jumbled, random);
      assertThat(fold(jumbled)).as("seed %d", seed).isPresent().isEqualTo(fold(events));
    }
  }

  @Test
  void whicheverRecordsAreMissingTheRestOnlyBringLegalMoves() throws IOException {
    Set<JobState> seen = EnumSet.noneOf(JobState.class);
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      List<Story.Event> events = story(seed).randomEvents(random);
      Collections.shuffle(events.subList(1, events.size()), random);
      JobFacts known = facts(events.get(0));
      JobState state = JobState.QUEUED;
      for (Story.Event event : events) {
        known = JobFold.PLAIN.merge(known, Objects.requireNonNullElse(facts(event), known));
        JobState next = JobStatus.of(known).orElseThrow().state();
        assertThat(next == state || state.canMoveTo(next))
            .as("seed %d: %s to %s", seed, state, next)
            .isTrue();
        state = next;
        seen.add(state);
      }
    }
    assertThat(seen).containsExactlyInAnyOrder(JobState.values());
  }

  @Test
  void aSolutionAloneEndsAJobButNothingMakesOneWithoutItsRecord() throws IOException {
    Story story = Story.usual();
    assertThat(state(List.of(story.job(), story.solution(5, 90, true)))).isEqualTo(JobState.DONE);
    assertThat(fold(List.of(story.reducing(1, 9), story.solution(5, 90, true)))).isEmpty();
  }

  @Test
  void aSubmittersClockThatIsFarAheadHidesNoResult() throws IOException {
    Story ahead = new Story(Story.START + Duration.ofDays(1).toMillis(), SolveMode.BRIDGE);
    assertThat(state(List.of(ahead.job(), Story.usual().solution(5, 90, true))))
        .isEqualTo(JobState.DONE);
  }

  @Test
  void noMoveLeadsBackAndNoneLeavesDone() {
    for (JobState from : JobState.values()) {
      assertThat(JobState.DONE.canMoveTo(from)).isFalse();
      for (JobState to : JobState.values()) {
        assertThat(from.canMoveTo(to) && (to.canMoveTo(from) || (from.ended() && !to.ended())))
            .as("%s to %s", from, to)
            .isFalse();
      }
    }
  }
}
