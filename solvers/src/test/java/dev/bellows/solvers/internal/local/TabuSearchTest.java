package dev.bellows.solvers.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.BitSet;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TabuSearchTest {
  private static Engine search(Incumbent incumbent) {
    return new TabuSearch(incumbent, new SearchGraph(incumbent.graph()), new SplittableRandom(0));
  }

  /** Searches in slices of random lengths, until the target is met or it gives up. */
  private static long reach(Graph graph, long target, int slices) {
    Incumbent incumbent = new Incumbent(graph, Greedy.independentSet(graph));
    Engine engine = search(incumbent);
    Random random = new Random(0);
    for (int i = 0; i < slices && incumbent.weight() < target; i++) {
      TestEngines.runFor(engine, random.nextInt(20));
    }
    TestEngines.assertTrue(incumbent, incumbent.weight());
    return incumbent.weight();
  }

  @Test
  void findsWhatBruteForceFinds() {
    Random random = new Random(1);
    for (int i = 0; i < 300; i++) {
      Graph graph = TestGraphs.awkward(random, 1 + random.nextInt(36));
      long optimum = TestGraphs.optimum(graph);
      // Moves are chosen by rounded weights.
      assertThat(reach(graph, optimum, 20)).isBetween(optimum - (optimum >> 20), optimum);
    }
  }

  @Test
  void findsWhatTheDenseSearchProves() {
    Random random = new Random(2);
    for (int i = 0; i < 12; i++) {
      long most = i % 2 == 0 ? 1 : 1000;
      Graph graph =
          TestGraphs.random(random, 120, 0.15 + 0.05 * i, () -> 1 + random.nextLong(most));
      Incumbent proof = new Incumbent(graph, new BitSet());
      TestEngines.settle(
          TestEngines.exact(proof, DenseSearch.all(new SearchGraph(graph))), proof, 1, i);
      assertThat(reach(graph, proof.weight(), 50)).isEqualTo(proof.weight());
    }
  }

  /** The words of 10 bits conflict if losing a bit can make them equal; Sloane's 1dc.1024. */
  @Test
  void findsTheLargestCodeThatCorrectsADeletion() {
    Graph.Builder builder = Graph.builder();
    BitSet[] shortened = new BitSet[1 << 10];
    for (int v = 0; v < shortened.length; v++) {
      builder.addVertices(1);
      shortened[v] = new BitSet();
      for (int bit = 0; bit < 10; bit++) {
        shortened[v].set(((v >> (bit + 1)) << bit) | (v & ((1 << bit) - 1)));
      }
      for (int u = 0; u < v; u++) {
        if (shortened[u].intersects(shortened[v])) {
          builder.addEdge(u, v);
        }
      }
    }
    assertThat(reach(builder.build(), 94, 2000)).isEqualTo(94);
  }

  @Test
  void theBestMoveIsThatOfAScanOfAllVertices() {
    Random random = new Random(3);
    for (int i = 0; i < 50; i++) {
      Graph graph = TestGraphs.random(random, 60, random.nextDouble(), () -> random.nextLong(1, 9));
      int[] all = IntStream.range(0, 60).toArray();
      int[] weights = IntStream.of(all).map(v -> (int) graph.weight(v)).toArray();
      Moves set = new Moves(new SearchGraph(graph), weights, 3);
      set.start(all);
      for (int step = 0; step < 100; step++) {
        BitSet before = set.vertices();
        int forced = random.nextInt(60);
        if (set.contains(forced)) {
          continue;
        }
        set.insert(forced, 1);
        BitSet after = set.vertices();
        assertThat(graph.conflict(after)).isEmpty();
        assertThat(set.weight()).isEqualTo(graph.weightOf(after));
        long least =
            IntStream.of(all)
                .filter(v -> !before.get(v) && !after.get(v))
                .mapToLong(v -> loss(graph, after, v))
                .reduce(4, Math::min);
        int best = set.best(new int[60], random.nextInt());
        assertThat(best == Moves.NONE ? 4 : loss(graph, after, best)).isEqualTo(least);
      }
    }
  }

  private static long loss(Graph graph, BitSet set, int v) {
    return IntStream.of(graph.neighbors(v)).filter(set::get).mapToLong(graph::weight).sum()
        - graph.weight(v);
  }

  @Test
  void repeatsItself() {
    Graph graph = TestGraphs.random(new Random(4), 900, 0.02, () -> 1);
    Incumbent one = new Incumbent(graph, new BitSet());
    Incumbent other = new Incumbent(graph, new BitSet());
    assertThat(TestEngines.runFor(search(one), 50))
        .isEqualTo(TestEngines.runFor(search(other), 50));
    assertThat(one.vertices()).isEqualTo(other.vertices());
  }

  @Test
  void leavesLargeSetsToTheOtherSearches() {
    for (double density : new double[] {0.001, 0.1}) {
      Graph graph = TestGraphs.random(new Random(5), 2000, density, () -> 1);
      Incumbent incumbent = new Incumbent(graph, Greedy.independentSet(graph));
      assertThat(search(incumbent).leastSlice(incumbent, 10))
          .isEqualTo(density < 0.1 ? Engine.NEVER : 0);
    }
  }
}
