package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.StopReason;
import dev.bellows.solvers.internal.portfolio.ShrinkRate;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.IntUnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TimeDivisionTest {
  private static int secondOfHandover(IntUnaryOperator verticesAtSecond) {
    ShrinkRate rate = new ShrinkRate(Duration.ofMinutes(1), false);
    for (int second = 0; second < 30; second++) {
      rate.record(Duration.ofSeconds(second), verticesAtSecond.applyAsInt(second), 0);
      if (rate.tooSlow()) {
        return second;
      }
    }
    return -1;
  }

  @Test
  void aKernelThatKeepsShrinkingIsNotHandedOver() {
    assertThat(secondOfHandover(second -> 5000 - 100 * second)).isEqualTo(-1);
  }

  @Test
  void aKernelThatCreepsIsHandedOverSoon() {
    assertThat(secondOfHandover(second -> Math.max(5000 - 1000 * second, 1000) - second))
        .isEqualTo(6);
  }

  @Test
  void aDenseKernelGoesAtOnceToASolverThatReducesByItself() {
    Graph graph = TestGraphs.random(new Random(1), 300, 0.5, 200);
    ReducerOptions options = ReducerOptions.defaults().withMaxCycles(50);
    Duration total = Duration.ofHours(1);
    for (String solver : List.of("auto", "exact", "cp-sat", "mine")) {
      Reduction reduction =
          TimeDivision.reduceFor(solver, graph, options, total, progress -> {}, () -> false);
      assertThat(reduction.cycles()).isEqualTo(List.of("auto", "exact").contains(solver) ? 0 : 50);
    }
  }

  @Test
  void aHandoverIsAStallAndACancellationStaysOne() {
    Graph graph = TestGraphs.random(new Random(1), 300, 0.2, 200);
    ReducerOptions endless = ReducerOptions.defaults().withStopOnStall(false);
    Duration total = Duration.ofSeconds(1);
    assertThat(TimeDivision.reduce(graph, endless, total, progress -> {}, () -> false).stopReason())
        .isEqualTo(StopReason.STALLED);
    assertThat(TimeDivision.reduce(graph, endless, total, progress -> {}, () -> true).stopReason())
        .isEqualTo(StopReason.CANCELLED);
  }
}
