package dev.bellows.core;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.testing.RandomGraphs;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CountedWorkTest {
  private static final ReducerOptions OPTIONS = ReducerOptions.defaults().withMaxCycles(1500);

  private record End(Trace trace, long cycles, double work) {}

  /** Its first rounds run in turn, and the later ones in batches. */
  private static Graph graph(int maxWeight) {
    return RandomGraphs.uniform(700, 0.009, 1, maxWeight, 1);
  }

  private static End run(Graph graph, IntSupplier threads, BooleanSupplier pause) {
    try (ResumableReducer reducer = new ResumableReducer(graph, OPTIONS, () -> false)) {
      Optional<StopReason> reason = Optional.empty();
      while (reason.isEmpty()) {
        reason = reducer.resume(threads.getAsInt(), pause);
      }
      assertThat(reason).contains(StopReason.MAX_CYCLES);
      return end(reducer.progress());
    }
  }

  private static End end(Progress progress) {
    return new End(progress.snapshot().trace(), progress.cycles(), progress.work());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 200})
  void neitherThreadsNorPausesChangeTheKernelTheCyclesOrTheWork(int maxWeight) {
    Graph graph = graph(maxWeight);
    End plain = run(graph, () -> 1, () -> false);
    Reduction whole = Reducer.reduce(graph, OPTIONS.withThreads(2));
    assertThat(plain.trace()).isEqualTo(whole.kernel().trace());
    assertThat(plain.cycles()).isEqualTo(whole.cycles());
    assertThat(plain.work()).isPositive();

    SplittableRandom random = new SplittableRandom(1);
    assertThat(run(graph, () -> 2, () -> true)).isEqualTo(plain);
    assertThat(run(graph, () -> 3, () -> false)).isEqualTo(plain);
    assertThat(run(graph, () -> 1 + random.nextInt(3), random::nextBoolean)).isEqualTo(plain);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 3})
  void thePointsAtWhichItCanPauseAreTheSameWhetherItDoesOrNot(int threads) {
    List<Double> points = pausePoints(threads, false);
    assertThat(points).hasSizeGreaterThan(10).isSorted().doesNotHaveDuplicates();
    assertThat(pausePoints(threads, true)).isEqualTo(points);
  }

  private static List<Double> pausePoints(int threads, boolean pausing) {
    List<Double> points = new ArrayList<>();
    Thread caller = Thread.currentThread();
    try (ResumableReducer reducer = new ResumableReducer(graph(200), OPTIONS, () -> false)) {
      BooleanSupplier pause =
          () -> {
            assertThat(Thread.currentThread()).isSameAs(caller);
            points.add(reducer.progress().work());
            return pausing;
          };
      for (boolean ended = false; !ended; ) {
        ended = reducer.resume(threads, pause).isPresent();
      }
    }
    return points;
  }

  @Test
  void aLimitOnTheWorkEndsEitherPhaseAtTheSameKernelEachTime() {
    double first = pausePoints(1, false).get(0);
    End early = cancelAt(first / 2, Progress.Phase.FIRST_REDUCTION);
    assertThat(early.work()).isLessThan(first);
    assertThat(cancelAt(first / 2, Progress.Phase.FIRST_REDUCTION)).isEqualTo(early);
    assertThat(cancelAt(first + 0.02, Progress.Phase.CYCLES))
        .isEqualTo(cancelAt(first + 0.02, Progress.Phase.CYCLES));
  }

  private static End cancelAt(double work, Progress.Phase phase) {
    AtomicReference<Progress> progress = new AtomicReference<>();
    List<Progress.Phase> told = new ArrayList<>();
    try (ResumableReducer reducer =
        new ResumableReducer(
            graph(200),
            OPTIONS,
            now -> told.add(now.phase()),
            () -> progress.get().work() >= work)) {
      progress.set(reducer.progress());
      assertThat(reducer.resume(1, () -> false)).contains(StopReason.CANCELLED);
      assertThat(reducer.progress().phase()).isEqualTo(phase);
      assertThat(told.contains(Progress.Phase.CYCLES)).isEqualTo(phase == Progress.Phase.CYCLES);
      return end(reducer.progress());
    }
  }
}
