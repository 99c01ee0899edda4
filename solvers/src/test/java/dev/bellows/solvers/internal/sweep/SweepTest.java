package dev.bellows.solvers.internal.sweep;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;

class SweepTest {
  @Test
  void findsTheOptimumOfSmallGraphs() {
    Random random = new Random(1);
    for (int round = 0; round < 300; round++) {
      Graph graph = TestGraphs.awkward(random, 1 + random.nextInt(40));
      BitSet set = Sweep.solve(new SearchGraph(graph), 1 << 20, TestEngines.AMPLE);
      assertThat(graph.conflict(set)).isEmpty();
      assertThat(graph.weightOf(set)).isEqualTo(TestGraphs.optimum(graph));
    }
  }
}
