package dev.bellows.solvers.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.bound.CliqueCoverBound;
import dev.bellows.solvers.internal.bound.EdgeCliqueCover;
import dev.bellows.solvers.internal.bound.RelaxationBound;
import dev.bellows.solvers.internal.cpsat.CpSat;
import dev.bellows.solvers.internal.cpsat.OrTools;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Incumbent;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Each source of bounds alone, since in a solver the first proof hides the others. */
class BoundsTest {
  private static final Budget AMPLE = new Budget(Duration.ofHours(1), () -> false);

  private static List<int[]> cliques(Graph graph) {
    return EdgeCliqueCover.of(new SearchGraph(graph), AMPLE).orElseThrow();
  }

  @Test
  void theCliquesHoldExactlyTheEdges() {
    Random random = new Random(1);
    for (int i = 0; i < 200; i++) {
      Graph graph = TestGraphs.random(random, random.nextInt(40), random.nextDouble(), () -> 1);
      Graph.Builder rebuilt = Graph.builder();
      for (int v = 0; v < graph.vertexCount(); v++) {
        rebuilt.addVertices(1);
      }
      for (int[] clique : cliques(graph)) {
        for (int a = 0; a < clique.length; a++) {
          for (int b = 0; b < a; b++) {
            rebuilt.addEdge(clique[a], clique[b]);
          }
        }
      }
      assertThat(rebuilt.build()).isEqualTo(graph);
    }
  }

  @Test
  void theRelaxationIsTrueAtAnyScaleAndBeatsTheGreedyCover() {
    Random random = new Random(2);
    int tighter = 0;
    for (int i = 0; i < 300; i++) {
      long most = 2L << random.nextInt(58);
      Graph graph =
          TestGraphs.random(random, 24, random.nextDouble(), () -> random.nextLong(1, most));
      long bound = RelaxationBound.of(new SearchGraph(graph), cliques(graph), AMPLE);
      assertThat(bound).isBetween(TestGraphs.optimum(graph), graph.totalWeight());
      tighter += bound < CliqueCoverBound.of(graph, AMPLE) ? 1 : 0;
    }
    assertThat(tighter).isGreaterThan(150);
  }

  @Test
  void cpSatIsExactUpToItsRangeAndTrueBeyond() {
    assertThat(OrTools.available()).isTrue();
    Random random = new Random(3);
    for (int i = 0; i < 116; i++) {
      long base = 1L << (i / 2);
      long spread = i % 2 == 0 ? 4 : base;
      Graph graph = TestGraphs.random(random, 26, 0.25, () -> base + random.nextLong(spread));
      Incumbent incumbent = new Incumbent(graph, new BitSet());
      assertThat(new CpSat(incumbent, new SearchGraph(graph)).run(cliques(graph), 1, i, AMPLE))
          .isTrue();
      long optimum = TestGraphs.optimum(graph);
      assertThat(optimum).isBetween(incumbent.weight(), incumbent.bound());
      assertThat(incumbent.bound() - incumbent.weight()).isLessThanOrEqualTo(optimum >> 36);
    }
  }
}
