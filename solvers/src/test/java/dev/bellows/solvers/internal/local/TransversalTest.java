package dev.bellows.solvers.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TransversalTest {
  private static int[] cliqueOf(int... sizes) {
    return IntStream.range(0, sizes.length)
        .flatMap(clique -> IntStream.generate(() -> clique).limit(sizes[clique]))
        .toArray();
  }

  /** No edge joins the last vertices of two cliques. */
  private static Graph planted(Random random, int[] cliqueOf, double density) {
    Graph.Builder builder = Graph.builder();
    Arrays.stream(cliqueOf).forEach(clique -> builder.addVertices(1));
    for (int v = 0; v < cliqueOf.length; v++) {
      for (int u = 0; u < v; u++) {
        boolean spared =
            cliqueOf[u] != cliqueOf[u + 1]
                && (v + 1 == cliqueOf.length || cliqueOf[v] != cliqueOf[v + 1]);
        if (cliqueOf[u] == cliqueOf[v] || (!spared && random.nextDouble() < density)) {
          builder.addEdge(u, v);
        }
      }
    }
    return builder.build();
  }

  @Test
  void itCountsConflictsAsTheGraphDoes() {
    Random random = new Random(1);
    int[] sizes = {1, 2, 64, 3, 9, 30, 5, 1, 17, 63};
    int[] cliqueOf = cliqueOf(sizes);
    Graph graph = planted(random, cliqueOf, 0.4);
    SearchGraph arrays = new SearchGraph(graph);
    CliquePartition partition = new CliquePartition(arrays, cliqueOf, sizes.length);
    Transversal set = new Transversal(arrays, partition);
    BitSet chosen = new BitSet();
    for (int move = 0; move < 1000; move++) {
      int clique = random.nextInt(sizes.length);
      int first = partition.starts[clique];
      int member = random.nextInt(sizes[clique]);
      chosen.clear(first, first + sizes[clique]);
      int[] blockers = new int[sizes[clique]];
      Arrays.setAll(blockers, i -> neighborsIn(chosen, graph, first + i));
      chosen.set(first + member);
      set.choose(clique, member);
      assertThat(set.conflictsAt(clique)).isEqualTo(blockers[member]);
      assertThat(2 * set.conflicts())
          .isEqualTo(chosen.stream().map(v -> neighborsIn(chosen, graph, v)).sum());
      blockers[member] = Integer.MAX_VALUE;
      assertThat(set.leastBlocked(clique)).isEqualTo(Arrays.stream(blockers).reduce(4, Math::min));
      assertThat(graph.conflict(set.independentSet())).isEmpty();
    }
  }

  private static int neighborsIn(BitSet set, Graph graph, int v) {
    return (int) set.stream().filter(u -> graph.adjacent(u, v)).count();
  }

  @Test
  void theWalkReachesEveryPartOfALargeClique() {
    int[] sizes = {150, 1, 65, 128, 70, 64, 2, 1, 100, 1};
    int[] cliqueOf = cliqueOf(sizes);
    Graph graph = planted(new Random(2), cliqueOf, 0.75);
    SearchGraph arrays = new SearchGraph(graph);
    Incumbent incumbent = new Incumbent(graph, new BitSet());
    TransversalWalk walk =
        new TransversalWalk(incumbent, arrays, new CliquePartition(arrays, cliqueOf, sizes.length));
    SplittableRandom random = new SplittableRandom(0);
    for (int step = 0; step < 1_000_000 && incumbent.weight() < sizes.length; step++) {
      walk.step(random);
    }
    TestEngines.assertTrue(incumbent, sizes.length);
    assertThat(incumbent.weight()).isEqualTo(sizes.length);
  }
}
