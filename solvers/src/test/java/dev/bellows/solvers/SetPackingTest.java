package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.solvers.internal.graph.Sizes;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class SetPackingTest {
  private static Graph small(Random random, int round) {
    List<LongSupplier> prices =
        List.of(() -> random.nextInt(100) - 10, () -> 1, () -> (1L << 56) + random.nextInt(3));
    return TestGraphs.auction(random, 36, 6 + random.nextInt(8), 4, prices.get(round % 3));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void smallPackingsAreProvedAsBruteForceHasThem(boolean expanded) {
    Random random = new Random(1);
    for (int round = 0; round < 24; round++) {
      Graph graph = small(random, round);
      Solution best =
          Mwis.withinWork(20)
              .withThreads(2)
              .withEngines(round % 2 == 0 ? List.of() : List.of("-simplex"))
              .solve(expanded ? graph : graph.unexpanded());
      SolverContract.assertTrue(graph, TestGraphs.optimum(graph), best);
      assertThat(best.optimal()).isTrue();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"local-search", "relaxation", "cp-sat", "simplex", "-cp-sat"})
  void theBoundOfRowsIsTrueWhereverAnEngineStops(String engines) {
    Random random = new Random(2);
    for (int round = 0; round < 30; round++) {
      Graph graph = small(random, round);
      SolverOptions options =
          SolverOptions.defaults()
              .withEngines(List.of(engines))
              .withThreads(1)
              .withWorkLimit(0.03 * Math.pow(random.nextDouble(), 4));
      Kernel rows = Kernel.unreduced(round % 2 == 0 ? graph : graph.unexpanded());
      SolverContract.assertTrue(
          graph,
          TestGraphs.optimum(graph),
          Solvers.byDefault().solveAndLift(rows, options, (w, b) -> {}, () -> false).solution());
    }
  }

  @Test
  void coresProveWhatTheExpandedGraphGives() {
    Random random = new Random(3);
    for (int round = 0; round < 3; round++) {
      Graph graph = TestGraphs.auction(random, 400, 24, 6, () -> 100 + random.nextInt(900));
      int[] inRows =
          IntStream.range(0, 400).filter(v -> graph.cliques().holding(v).length > 2).toArray();
      Graph rows = graph.induced(inRows);
      Mwis search = Mwis.withinWork(60).withThreads(2);
      Solution expected = search.withEngines(List.of("dense")).solve(rows);
      Solution best = search.withEngines(List.of("-cp-sat", "-simplex")).solve(rows.unexpanded());
      Solution bySimplex = search.withEngines(List.of("simplex")).solve(rows);

      assertThat(best.weight()).isEqualTo(best.upperBound()).isEqualTo(expected.upperBound());
      assertThat(bySimplex.weight()).isEqualTo(bySimplex.upperBound()).isEqualTo(best.weight());
    }
  }

  @Test
  void aLargeAuctionIsBoundedByItsRowsAndItsRunRepeats() {
    Random random = new Random(4);
    Graph any = TestGraphs.auction(random, 30_000, 100, 8, () -> 1 + random.nextInt(1000));
    Graph graph =
        any.induced(
            IntStream.range(0, 30_000).filter(v -> any.cliques().holding(v).length > 2).toArray());
    Mwis search = Mwis.withinWork(1.5).withThreads(2).withInitialSolution(new BitSet());
    SolverResult first = search.run(graph).solved();
    SolverResult second = search.run(graph).solved();

    assertThat(graph.isExpanded()).isFalse();
    assertThat(first.solution().upperBound()).isLessThan(first.solution().weight() * 11 / 10);
    assertThat(first.workByEngine()).containsKeys("relaxation", "local-search", "simplex");
    assertThat(second.solution()).isEqualTo(first.solution());
    assertThat(second.workByEngine()).isEqualTo(first.workByEngine());
  }

  @Test
  void aLargeDenseGraphOfEdgesIsBoundedByTheCliquesThatAreFoundInIt() {
    // The cliques of an interval graph bound it exactly, and a scan gives its optimum.
    Random random = new Random(5);
    int n = 17_000;
    int[] ends = IntStream.range(0, n).map(v -> v + 100 + random.nextInt(80)).toArray();
    long[] weights = random.longs(n, 1, 1000).toArray();
    Graph.Builder builder = Graph.builder().addVertices(weights);
    long[] best = new long[n + 1];
    for (int v = n - 1; v >= 0; v--) {
      best[v] = Math.max(best[v + 1], weights[v] + best[Math.min(ends[v], n)]);
      for (int u = v + 1; u < Math.min(ends[v], n); u++) {
        builder.addEdge(v, u);
      }
    }
    Graph graph = builder.build();

    Solution found = Mwis.withinWork(4).withThreads(2).solve(graph);

    assertThat(Sizes.hasTooManyEdges(graph)).isTrue();
    SolverContract.assertTrue(graph, best[0], found);
    assertThat(found.upperBound()).isLessThan(found.weight() * 101 / 100);
  }
}
