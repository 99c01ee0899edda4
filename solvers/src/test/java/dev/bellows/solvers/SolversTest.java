package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.Graph;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What every solver must do, checked against brute force. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class SolversTest {
  private static final SolverOptions ENDLESS =
      SolverOptions.defaults().withTimeLimit(Duration.ofDays(1_000_000)).withThreads(2);

  static Stream<Solver> solvers() {
    return Solvers.names().stream().map(Solvers::named);
  }

  static Graph randomGraph(Random random, int n, double density, long maxWeight) {
    Graph.Builder builder = Graph.builder().addVertices(random.longs(n, -1, maxWeight).toArray());
    for (int v = 0; v < n; v++) {
      for (int u = 0; u < v; u++) {
        if (random.nextDouble() < density) {
          builder.addEdge(u, v);
        }
      }
    }
    return builder.build();
  }

  private static long optimum(Graph graph, long free) {
    if (free == 0) {
      return 0;
    }
    int v = Long.numberOfTrailingZeros(free);
    long without = free & ~(1L << v);
    long with = without;
    for (int u : graph.neighbors(v)) {
      with &= ~(1L << u);
    }
    return Math.max(optimum(graph, without), graph.weight(v) + optimum(graph, with));
  }

  private static void assertSound(Graph graph, Solution solution) {
    assertThat(graph.conflict(solution.vertices())).isEmpty();
    assertThat(graph.weightOf(solution.vertices())).isEqualTo(solution.weight());
    assertThat(solution.vertices().stream().filter(v -> graph.weight(v) <= 0)).isEmpty();
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void theBoundIsTrueEvenWithNoTime(Solver solver) {
    Random random = new Random(1);
    for (int i = 0; i < 3000; i++) {
      int n = random.nextInt(14);
      Graph graph = randomGraph(random, n, random.nextDouble(), i % 2 == 0 ? 5 : 1L << 59);
      Solution solution = solver.solve(graph, ENDLESS.withTimeLimit(Duration.ZERO));
      assertSound(graph, solution);
      assertThat(optimum(graph, (1L << n) - 1)).isBetween(solution.weight(), solution.upperBound());
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void reachesTheOptimumOfSmallGraphsThroughEverHeavierReports(Solver solver) {
    Random random = new Random(2);
    for (int i = 0; i < 40; i++) {
      Graph graph = randomGraph(random, 32, 0.1 + random.nextDouble() / 3, i % 2 == 0 ? 5 : 200);
      long optimum = optimum(graph, (1L << 32) - 1);
      List<Solution> reports = new ArrayList<>();
      AtomicBoolean reached = new AtomicBoolean();
      Solution solution =
          solver.solve(
              graph,
              ENDLESS.withSeed(i),
              report -> {
                reports.add(report);
                reached.set(report.weight() >= optimum);
              },
              reached::get);
      assertThat(solution.weight()).isEqualTo(optimum);
      assertThat(reports).allSatisfy(report -> assertSound(graph, report)).endsWith(solution);
      assertThat(reports).map(Solution::weight).isSorted().doesNotHaveDuplicates();
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aLargerGraphGetsASoundAnswerWhenTimeEnds(Solver solver) {
    Graph graph = randomGraph(new Random(3), 1500, 0.2, 200);
    Solution hurried = solver.solve(graph, ENDLESS.withTimeLimit(Duration.ZERO));
    Solution solution = solver.solve(graph, ENDLESS.withTimeLimit(Duration.ofMillis(500)));
    assertSound(graph, solution);
    assertThat(solution.weight()).isBetween(hurried.weight(), hurried.upperBound());
    assertThat(solution.optimal()).isFalse();
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void returnsOnceTheBoundIsMet(Solver solver) {
    Graph path = Graph.builder().addVertices(4, 5, 4).addEdge(0, 1).addEdge(1, 2).build();
    Solution solution = solver.solve(path, ENDLESS);
    assertThat(solution.weight()).isEqualTo(8);
    assertThat(solution.optimal()).isTrue();
  }

  @Test
  void anUnknownNameListsTheKnownOnes() {
    assertThatThrownBy(() -> Solvers.named("magic"))
        .hasMessageContainingAll("magic", "local-search");
  }
}
