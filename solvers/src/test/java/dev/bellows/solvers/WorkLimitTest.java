package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.bellows.core.Graph;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class WorkLimitTest {
  /** All of a result but its seconds. */
  private static List<Object> facts(SolverResult result) {
    return List.of(
        result.solution(),
        result.provedBy(),
        result.work(),
        result.workByEngine(),
        result.engines().stream().map(EngineStatistics::nodes).toList());
  }

  /**
   * Its first run is undisturbed. In its second, threads fall asleep at random and every set is
   * asked for.
   */
  private static SolverResult repeated(Mwis search, Function<Mwis, SolverResult> solve) {
    SolverResult first = solve.apply(search);
    SolverListener curious =
        new SolverListener() {
          @Override
          public void onProgress(long weight, long upperBound) {}

          @Override
          public void onPause(long weight, Supplier<SolverResult> best) {
            assertThat(best.get().solution().weight()).isBetween(weight, first.solution().weight());
          }
        };
    BooleanSupplier sleepy =
        () -> {
          if (ThreadLocalRandom.current().nextInt(200) == 0) {
            LockSupport.parkNanos(2_000_000);
          }
          return false;
        };
    assertThat(facts(solve.apply(search.withProgress(curious).withCancellation(sleepy))))
        .isEqualTo(facts(first));
    return first;
  }

  private static SolverResult repeated(Mwis search, Graph graph) {
    return repeated(search, each -> each.run(graph).solved());
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 5})
  void anOpenRunRepeatsAndEndsAtItsLimit(int threads) {
    Random random = new Random(threads);
    Graph graph =
        TestGraphs.union(
            List.of(
                TestGraphs.random(random, 500, 0.02, () -> 1),
                TestGraphs.random(random, 300, 0.1, 200),
                TestGraphs.random(random, 70, 0.2, 200),
                TestGraphs.random(random, 200, 0.02, 200)));

    SolverResult result = repeated(Mwis.withinWork(1).withThreads(threads), graph);

    assertThat(result.solution().optimal()).isFalse();
    assertThat(result.work()).isBetween(1.0, 1.2);
    assertThat(result.workByEngine())
        .containsKeys("reducer", "dense", "relaxation", "local-search", "tabu-search", "sweep");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-cp-sat", "dense", "branch-and-reduce", "cp-sat"})
  void aProofOnSeveralThreadsRepeats(String engines) {
    Graph graph =
        TestGraphs.random(
            new Random(1),
            engines.endsWith("dense") || engines.startsWith("-") ? 170 : 70,
            0.15,
            200);

    SolverResult result =
        repeated(Mwis.withinWork(100).withThreads(3).withEngines(List.of(engines)), graph);

    assertThat(result.solution().optimal()).isTrue();
    assertThat(result.work()).isBetween(1e-3, 50.0);
    if (!engines.startsWith("-")) {
      assertThat(result.workByEngine()).containsOnlyKeys(engines);
    }
  }

  @Test
  void aSearchForCliquesAndOneFromAGivenSetRepeat() {
    Graph graph = TestGraphs.random(new Random(2), 600, 0.4, 200);
    Mwis search = Mwis.withinWork(0.3).withThreads(2);

    assertThat(repeated(search, each -> each.solveClique(graph)).work()).isBetween(0.3, 0.4);
    repeated(search.withInitialSolution(graph.makeMaximal(new BitSet())), graph);
  }

  @Test
  void anotherSeedGivesAnotherRun() {
    Graph graph = TestGraphs.random(new Random(3), 600, 0.02, 200);
    Mwis search = Mwis.withinWork(0.1).withThreads(1);

    assertThat(facts(search.withSeed(1).run(graph).solved()))
        .isNotEqualTo(facts(search.run(graph).solved()));
  }

  @Test
  void aTimeLimitStillEndsARunAndItsWorkIsCounted() {
    Graph graph = TestGraphs.random(new Random(4), 600, 0.02, 200);
    Mwis timed = Mwis.within(Duration.ofMillis(300));

    for (Mwis search : List.of(timed, timed.withWorkLimit(1e9))) {
      assertThat(search.run(graph).solved().work()).isBetween(1e-6, 100.0);
    }
  }

  @Test
  void aRunEndsOnceNoChosenEngineHasWorkLeft() {
    Graph graph = TestGraphs.random(new Random(5), 300, 0.1, 200);

    SolverResult result =
        Mwis.withinWork(1e9).withEngines(List.of("plateau-search")).run(graph).solved();

    assertThat(result.engines()).as("varied weights get no walk").isEmpty();
    assertThat(result.solution().weight()).isPositive();
  }

  @Test
  void badLimitsAndUnknownEnginesAreRefused() {
    for (double work : new double[] {-1, Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThatIllegalArgumentException()
          .isThrownBy(() -> Mwis.withinWork(work))
          .withMessageContaining("work limit");
    }
    assertThatIllegalArgumentException()
        .isThrownBy(() -> SolverOptions.defaults().withEngines(List.of("-dens")))
        .withMessageContainingAll("'dens'", "dense", "light-view");
  }
}
