package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a solver that proves optima must do besides. */
abstract class ExactSolverContract extends SolverContract {
  ExactSolverContract(String name) {
    super(name);
  }

  private void assertProves(Graph graph, long optimum, SolverOptions options) {
    Solution solution = solver.solve(graph, options);
    assertTrue(graph, optimum, solution);
    assertThat(solution.optimal()).isTrue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void provesEveryComponentAndReturns(int threads) {
    Random random = new Random(threads);
    List<Graph> components =
        IntStream.range(0, 30)
            .mapToObj(c -> TestGraphs.random(random, 10 + c, 0.3, c % 2 == 0 ? 4 : 1L << 36))
            .toList();
    long optimum = components.stream().mapToLong(TestGraphs::optimum).sum();
    assertProves(TestGraphs.union(components), optimum, ENDLESS.withThreads(threads));
  }

  @Test
  void provesHugeWeightsThatShareADivisor() {
    Random random = new Random(6);
    Graph graph = TestGraphs.random(random, 40, 0.3, () -> random.nextLong(1, 100) * (long) 1e15);
    assertProves(graph, TestGraphs.optimum(graph), ENDLESS);
  }
}
