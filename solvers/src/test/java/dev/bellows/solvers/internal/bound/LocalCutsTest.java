package dev.bellows.solvers.internal.bound;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.BitSet;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LocalCutsTest {
  private static Incumbent relaxed(Graph graph, int polls) {
    Incumbent incumbent = new Incumbent(graph, new BitSet());
    TestEngines.runFor(
        new RelaxationEngine(incumbent, new SearchGraph(graph), false, new SplittableRandom(0)),
        polls);
    return incumbent;
  }

  private static long[] masks(Graph graph) {
    long[] masks = new long[graph.vertexCount()];
    for (int v = 0; v < masks.length; v++) {
      for (int u : graph.neighbors(v)) {
        masks[v] |= 1L << u;
      }
    }
    return masks;
  }

  private static long denseOptimum(Graph graph) {
    Incumbent incumbent = new Incumbent(graph, new BitSet());
    TestEngines.settle(
        TestEngines.exact(incumbent, DenseSearch.all(new SearchGraph(graph))), incumbent, 1, 0);
    return incumbent.weight();
  }

  @Test
  void aDiagramFindsTheHeaviestSet() {
    Random random = new Random(1);
    Diagram diagram = new Diagram();
    for (int i = 0; i < 300; i++) {
      int size = 1 + random.nextInt(24);
      Graph graph =
          TestGraphs.random(random, size, random.nextDouble(), () -> 1 + random.nextInt(9));
      int[] weights = IntStream.range(0, size).map(v -> (int) graph.weight(v)).toArray();

      assertThat(diagram.compile(masks(graph), size)).isTrue();

      long weight = diagram.solve(weights);
      BitSet set = BitSet.valueOf(new long[] {diagram.solution(weights)});
      assertThat(weight).isEqualTo(TestGraphs.optimum(graph)).isEqualTo(graph.weightOf(set));
      assertThat(graph.conflict(set)).isEmpty();
    }
  }

  @Test
  void aDiagramRefusesAGraphThatIsTooWide() {
    Graph graph = TestGraphs.random(new Random(2), 64, 0.15, () -> 1);

    assertThat(new Diagram().compile(masks(graph), 64)).isFalse();
  }

  @Test
  void aWheelIsProvedThoughCliquesAndOddCyclesAllowAThirdOfEachVertex() {
    Graph.Builder builder = Graph.builder();
    IntStream.range(0, 7).forEach(v -> builder.addVertices(100));
    builder.addVertices(300);
    IntStream.range(0, 7).forEach(v -> builder.addEdge(v, (v + 1) % 7).addEdge(v, 7));

    assertThat(relaxed(builder.build(), 1000).bound()).isEqualTo(300);
  }

  @Test
  void theBoundIsTrueAndMostlyTightWithTiedAndHugeWeights() {
    Random random = new Random(3);
    LongSupplier[] weights = {
      () -> 1, () -> 100 + random.nextInt(20), () -> (1L << 56) + (random.nextLong() >>> 10)
    };
    int tight = 0;
    for (int i = 0; i < 60; i++) {
      int size = 30 + random.nextInt(40);
      Graph graph =
          TestGraphs.random(random, size, (4.0 + random.nextInt(6)) / size, weights[i % 3]);
      long optimum = denseOptimum(graph);

      Incumbent incumbent = relaxed(graph, 1000 + random.nextInt(2000));

      TestEngines.assertTrue(incumbent, optimum);
      tight += incumbent.bound() - optimum <= optimum / 200 ? 1 : 0;
    }
    assertThat(tight).isGreaterThan(48);
  }

  @Test
  void aRunRepeats() {
    Random random = new Random(4);
    Graph graph = TestGraphs.random(random, 300, 0.03, () -> 1_000_000 + random.nextInt(1000));

    assertThat(relaxed(graph, 1000).bound()).isEqualTo(relaxed(graph, 1000).bound());
  }
}
