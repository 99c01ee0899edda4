package dev.bellows.solvers.internal.local;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.bound.PartitionSearch;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.BitSet;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PlateauSearchTest {
  private static void walk(TransversalWalk walk, Incumbent incumbent, long optimum) {
    SplittableRandom random = new SplittableRandom(0);
    for (int step = 0; step < 2_000_000 && incumbent.weight() < optimum; step++) {
      walk.step(random);
    }
    TestEngines.assertTrue(incumbent, optimum);
    assertThat(incumbent.weight()).isEqualTo(optimum);
  }

  @Test
  void aWalkOnAPartitionFindsThePlantedSet() {
    Graph graph = TestGraphs.planted(new Random(2), 25, 12, 0.17);
    SearchGraph arrays = new SearchGraph(graph);
    PartitionSearch search =
        new PartitionSearch(arrays, new SplittableRandom(0), TestEngines.AMPLE);
    IntStream.range(0, 100).forEach(deal -> search.step(TestEngines.AMPLE));
    Incumbent incumbent = new Incumbent(graph, new BitSet());
    walk(new TransversalWalk(incumbent, arrays, search.best()), incumbent, 25);
  }
}
