package dev.bellows.bench.internal.soak;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.bench.internal.soak.DispatchTrial.Length;
import dev.bellows.bench.internal.soak.DispatchTrial.Stay;
import java.util.List;
import org.junit.jupiter.api.Test;

class DispatchTrialTest {
  @Test
  void theIdealQueueGivesEachJobToTheFirstFreeWorker() {
    Length brief = new Length(1, 1);
    assertThat(DispatchTrial.ideal(List.of(new Length(10, 1), brief, brief), 2)).isEqualTo(11);
    assertThat(DispatchTrial.ideal(List.of(new Length(1, 5), new Length(1, 5), brief), 2))
        .isEqualTo(7);
  }

  @Test
  void aWaitCountsOnlyWhileAWorkerIsIdle() {
    List<Stay> stays = List.of(new Stay(0, 0, 4), new Stay(0, 7, 9));
    assertThat(DispatchTrial.longestWaitBesideAnIdleWorker(stays, 1)).isEqualTo(3);
    assertThat(DispatchTrial.longestWaitBesideAnIdleWorker(stays, 2)).isEqualTo(7);
  }
}
