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
import java.util.concurrent.atomic.AtomicLong;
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
  void aDenseKernelGoesAtOnceToASolverThatReducesByItselfUnlessCyclesAreAskedFor() {
    Graph graph = TestGraphs.random(new Random(1), 300, 0.5, 200);
    ReducerOptions options = ReducerOptions.defaults();
    TimeDivision time = TimeDivision.of(Duration.ofHours(1), null);
    for (String solver : List.of("auto", "exact", "cp-sat", "mine")) {
      boolean eager = List.of("auto", "exact").contains(solver);
      AtomicLong cycles = new AtomicLong();
      Reduction reduction =
          time.reduceFor(
              solver,
              graph,
              options,
              progress -> cycles.set(progress.cycles()),
              () -> cycles.get() >= 50);
      assertThat(Math.min(reduction.cycles(), 50)).isEqualTo(eager ? 0 : 50);
      assertThat(
              time.reduceFor(solver, graph, options.withMaxCycles(50), progress -> {}, () -> false)
                  .cycles())
          .isEqualTo(50);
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

  @Test
  void theSolverGetsWhatIsLeftOrWithoutALimitItsUsualTime() {
    TimeDivision minute = TimeDivision.of(Duration.ofMinutes(1), null);
    assertThat(minute.after(Duration.ofSeconds(5)).resumedAfter(Duration.ofSeconds(15)).solveTime())
        .hasSeconds(40);
    assertThat(minute.after(Duration.ofHours(1)).solveTime()).isZero();
    assertThat(TimeDivision.of(null, null).after(Duration.ofHours(1)).solveTime()).hasSeconds(30);
  }
}
