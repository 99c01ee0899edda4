package dev.bellows.monitor.internal;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.messaging.internal.wire.AvroSerde;
import dev.bellows.schemas.StatusRecord;
import dev.bellows.schemas.StatusState;
import java.time.Duration;
import java.util.Optional;
import org.junit.jupiter.api.Test;

class StatusBoardTest {
  private static StatusRecord status(String job, long submitted, long updated) {
    return StatusRecord.newBuilder()
        .setJob(job)
        .setState(StatusState.QUEUED)
        .setSubmitted(submitted)
        .setUpdated(updated)
        .build();
  }

  @Test
  void aSlowReaderGetsTheLatestOfEachJobAndNoRepeat() throws InterruptedException {
    AvroSerde.trustSchemas();
    StatusBoard board = new StatusBoard();
    board.put(status("a", 2, 0));
    board.put(status("b", 1, 0));
    try (StatusBoard.Subscription slow = board.subscribe(job -> true);
        StatusBoard.Subscription choosy = board.subscribe("b"::equals)) {
      assertThat(slow.take(Duration.ZERO).keySet()).containsExactly("b", "a");
      for (int time = 1; time <= 100; time++) {
        board.put(status("a", 2, time));
      }
      board.remove("b");
      assertThat(slow.take(Duration.ZERO))
          .containsExactly(
              entry("a", Optional.of(status("a", 2, 100))), entry("b", Optional.empty()));
      assertThat(choosy.take(Duration.ZERO)).containsExactly(entry("b", Optional.empty()));

      board.put(status("a", 2, 100));
      board.remove("unknown");
      assertThat(slow.take(Duration.ZERO)).isEmpty();
    }
  }
}
