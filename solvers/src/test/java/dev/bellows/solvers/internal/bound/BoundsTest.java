package dev.bellows.solvers.internal.bound;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Each source of bounds alone, since in a solver the first proof hides the others. */
class BoundsTest {
  private static Engine relaxation(Incumbent incumbent, long seed) {
    return new RelaxationEngine(
        incumbent, new SearchGraph(incumbent.graph()), true, new SplittableRandom(seed));
  }

  @Test
  void theGreedyCoverIsTrue() {
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      Graph graph = TestGraphs.awkward(random, 24);
      assertThat(CliqueCoverBound.of(graph, TestEngines.AMPLE))
          .isBetween(TestGraphs.optimum(graph), graph.totalWeight());
    }
  }

  @Test
  void theRelaxationIsTrueAtAnyScaleAndBeatsTheGreedyCover() {
    Random random = new Random(2);
    int tighter = 0;
    for (int i = 0; i < 400; i++) {
      Graph graph = TestGraphs.awkward(random, 30);
      Incumbent incumbent = new Incumbent(graph, new BitSet());
      TestEngines.runFor(relaxation(incumbent, i), random.nextInt(600));
      TestEngines.assertTrue(incumbent, TestGraphs.optimum(graph));
      tighter += incumbent.bound() < CliqueCoverBound.of(graph, TestEngines.AMPLE) ? 1 : 0;
    }
    assertThat(tighter).isGreaterThan(200);
  }

  @Test
  void oddCyclesCloseTheGapThatCliquesLeave() {
    Graph.Builder builder = Graph.builder();
    IntStream.range(0, 11).forEach(v -> builder.addVertices(100));
    IntStream.range(0, 11).forEach(v -> builder.addEdge(v, (v + 1) % 11));
    Graph cycle = builder.build();
    Incumbent incumbent = new Incumbent(cycle, new BitSet());
    TestEngines.runFor(relaxation(incumbent, 0), 600);
    assertThat(incumbent.bound()).isEqualTo(500);
  }

  @Test
  void noUselessVertexIsInASetThatBeatsTheWeight() {
    Random random = new Random(3);
    int narrowings = 0;
    for (int i = 0; i < 400; i++) {
      Graph graph = TestGraphs.awkward(random, 26);
      long[] bestWith = new long[graph.vertexCount()];
      Arrays.setAll(bestWith, v -> optimumWith(graph, v));
      Engine engine = relaxation(new Incumbent(graph, new BitSet()), i);
      for (int slice = 0; slice < 8; slice++) {
        Report.Offer offer = TestEngines.runFor(engine, 25).offer();
        if (offer != null && offer.part() < 1) {
          narrowings++;
          Report.Remainder rest = offer.make().get();
          assertThat(IntStream.range(0, bestWith.length).filter(v -> bestWith[v] > rest.leftOut()))
              .allMatch(v -> rest.subgraph().indexOf(v) >= 0);
        }
      }
    }
    assertThat(narrowings).isGreaterThan(100);
  }

  private static long optimumWith(Graph graph, int v) {
    BitSet rest = new BitSet();
    IntStream.range(0, graph.vertexCount())
        .filter(u -> u != v && !graph.adjacent(u, v))
        .forEach(rest::set);
    return graph.weight(v) + TestGraphs.optimum(InducedGraph.of(graph, rest).graph());
  }

  @Test
  void aPartitionIsMadeOfCliquesAndNeverGetsWorse() {
    Random random = new Random(4);
    for (int i = 0; i < 300; i++) {
      Graph graph = TestGraphs.awkward(random, 1 + random.nextInt(30));
      AtomicInteger polls = new AtomicInteger(random.nextInt(30));
      Budget budget = Budget.endless(() -> polls.decrementAndGet() < 0);
      PartitionSearch search =
          new PartitionSearch(new SearchGraph(graph), new SplittableRandom(i), budget);
      long optimum = TestGraphs.optimum(graph);
      for (int deal = 0; deal < 5; deal++) {
        long before = search.best().bound();
        search.step(budget);
        int[] cliqueOf = search.best().cliqueOf;
        assertThat(search.best().bound()).isBetween(optimum, before);
        for (int v = 0; v < cliqueOf.length; v++) {
          for (int u = 0; u < v; u++) {
            assertThat(cliqueOf[u] != cliqueOf[v] || graph.adjacent(u, v)).isTrue();
          }
        }
      }
    }
  }

  @Test
  void theSearchFindsAPlantedPartition() {
    Random random = new Random(5);
    for (int i = 0; i < 5; i++) {
      Graph graph = TestGraphs.planted(random, 40, 12, 0.2);
      Incumbent incumbent = new Incumbent(graph, new BitSet());
      TestEngines.runFor(
          new PartitionEngine(incumbent, new SearchGraph(graph), new SplittableRandom(i)), 200);
      assertThat(incumbent.bound())
          .isEqualTo(40)
          .isLessThan(CliqueCoverBound.of(graph, TestEngines.AMPLE));
    }
  }

  @Test
  void theRelaxationCanPauseAfterEachCliqueThatItGrowsInADenseGraph() {
    Graph clique = TestGraphs.random(new Random(1), 1100, 1, () -> 1);
    long sweeps =
        TestEngines.runFor(relaxation(new Incumbent(clique, new BitSet()), 0), 40).steps();
    assertThat(sweeps).as("sweeps, which follow a clique at every vertex").isZero();
  }
}
