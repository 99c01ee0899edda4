package dev.bellows.core.internal.flow;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.testing.BruteForce;
import dev.bellows.core.testing.RandomGraphs;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class CriticalSetFinderTest {
  @Property(tries = 2000, seed = "2")
  void findsASetOfMaximumSurplus(@ForAll long seed) {
    Graph graph = RandomGraphs.small(new SplittableRandom(seed));
    long[] most = {0};
    BruteForce.forEachIndependentSet(
        graph, set -> most[0] = Math.max(most[0], surplus(graph, set)));

    BitSet critical = find(graph);

    assertThat(graph.conflict(critical)).isEmpty();
    assertThat(surplus(graph, critical)).isEqualTo(most[0]);
  }

  @Test
  void settlesAGridOfEqualWeightsThoughNothingIsForced() {
    int side = 40;
    Graph.Builder grid = Graph.builder();
    for (int v = 0; v < side * side; v++) {
      grid.addVertices(1);
      if (v % side > 0) {
        grid.addEdge(v, v - 1);
      }
      if (v >= side) {
        grid.addEdge(v, v - side);
      }
    }
    assertThat(find(grid.build()).cardinality()).isEqualTo(side * side / 2);
  }

  private static BitSet find(Graph graph) {
    BitSet set = new BitSet();
    IntStream.of(CriticalSetFinder.find(WorkGraphs.load(graph), () -> false)).forEach(set::set);
    return set;
  }

  private static long surplus(Graph graph, BitSet set) {
    BitSet around = new BitSet();
    set.stream().flatMap(v -> IntStream.of(graph.neighbors(v))).forEach(around::set);
    return graph.weightOf(set) - graph.weightOf(around);
  }
}
