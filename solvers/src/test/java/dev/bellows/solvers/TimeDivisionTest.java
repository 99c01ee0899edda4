package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.StopReason;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class TimeDivisionTest {
  @Test
  void reducingEndsAtHalfOfAWorkLimitAndTheSolverGetsTheRestWithoutAClock() {
    Graph graph = TestGraphs.random(new Random(1), 300, 0.1, 200);
    TimeDivision division = TimeDivision.of(null, null).withWorkLimit(0.4);
    ReducerOptions endless = ReducerOptions.defaults().withStopOnStall(false);

    TimeDivision.Handover handover =
        division.handOver("auto", graph, endless, progress -> {}, () -> false);
    SolverOptions rest = division.afterWork(handover.work()).limit(SolverOptions.defaults());

    assertThat(handover.reduction().stopReason()).isEqualTo(StopReason.TIME_LIMIT);
    assertThat(handover.work()).isBetween(0.2, 0.3);
    assertThat(rest.workLimit()).hasValue(0.4 - handover.work());
    assertThat(rest.clockLimit()).isEmpty();
    assertThat(rest.timeLimit()).isBetween(Duration.ofMillis(100), Duration.ofMillis(200));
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
