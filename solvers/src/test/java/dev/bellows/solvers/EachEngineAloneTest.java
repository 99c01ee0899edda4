package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import java.util.List;
import java.util.Random;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The engines' own tests give them positive weights, as the portfolio does. These do not. */
@Timeout(120)
class EachEngineAloneTest {
  @ParameterizedTest
  @ValueSource(strings = {"sweep", "sat", "part-bound", "tabu-search", "relaxation"})
  void isTrueOnNegativeTiedAndHugeWeightsWhereverItStops(String engine) {
    Random random = new Random(engine.length());
    List<LongSupplier> weights =
        List.of(
            () -> random.nextInt(12) - 3,
            () -> random.nextInt(8) == 0 ? -1 : 1,
            () -> random.nextInt(8) == 0 ? -(1L << 56) : (1L << 56) + random.nextInt(2));
    int worked = 0;
    for (int round = 0; round < 90; round++) {
      Graph graph =
          TestGraphs.random(random, 32, 0.15 + random.nextDouble() / 3, weights.get(round % 3));
      SolverOptions options =
          SolverOptions.defaults()
              .withEngines(List.of(engine, "clique-bound"))
              .withSeed(round)
              .withThreads(1 + round % 2)
              .withWorkLimit(0.05 * Math.pow(random.nextDouble(), 3));
      SolverResult result =
          Solvers.byDefault()
              .solveAndLift(
                  Kernel.ofComponents(graph, List.of(), List.of()),
                  options,
                  (w, b) -> {},
                  () -> false);
      SolverContract.assertTrue(graph, TestGraphs.optimum(graph), result.solution());
      worked += result.workByEngine().containsKey(engine) ? 1 : 0;
    }
    assertThat(worked).isGreaterThan(5);
  }
}
