package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.Graph;
import dev.bellows.core.io.LabeledGraph;
import dev.bellows.solvers.internal.clique.CliqueSearch;
import java.time.Duration;
import java.util.BitSet;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class MwisTest {
  private static final Duration AMPLE = Duration.ofSeconds(60);

  @Test
  void provesTheOptimumFromAnyStart() {
    Random random = new Random(1);
    for (int round = 0; round < 150; round++) {
      Graph graph = TestGraphs.random(random, 1 + random.nextInt(30), random.nextDouble(), 30);
      Solution best =
          round % 2 == 0
              ? Mwis.solve(graph, AMPLE)
              : Mwis.within(AMPLE)
                  .withInitialSolution(graph.makeMaximal(new BitSet()))
                  .solve(graph);
      assertThat(graph.conflict(best.vertices())).isEmpty();
      assertThat(best.optimal()).isTrue();
      assertThat(best.weight())
          .isEqualTo(graph.weightOf(best.vertices()))
          .isEqualTo(TestGraphs.optimum(graph));
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "exact", "cp-sat", "local-search"})
  void withNoTimeTheResultIsNoLighterThanTheStart(String solver) {
    Graph graph = TestGraphs.random(new Random(1), 1_500, 0.01, 200);
    Mwis mwis = Mwis.within(Duration.ZERO).withSolver(Solvers.named(solver));
    long cold = mwis.solve(graph).weight();
    long[] seen = {0};
    Solution good =
        Mwis.within(AMPLE)
            .withProgress((weight, bound) -> seen[0] = weight)
            .withCancellation(() -> seen[0] > cold)
            .solve(graph);
    assertThat(good.weight()).isGreaterThan(cold);
    assertThat(good.optimal()).isFalse();
    assertThat(mwis.withInitialSolution(good.vertices()).solve(graph).weight())
        .isGreaterThanOrEqualTo(good.weight());
  }

  @Test
  void aStartThatIsNotIndependentIsRefused() {
    Graph edge = Graph.builder().addVertices(1, 1).addEdge(0, 1).build();
    assertThatThrownBy(
            () ->
                Mwis.within(AMPLE).withInitialSolution(BitSet.valueOf(new long[] {3})).solve(edge))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("0", "1");
  }

  @Test
  void answersInTheCallersObjectsAndUnits() {
    LabeledGraph<String> graph =
        LabeledGraph.<String>builder()
            .addVertex("a", 0.1)
            .addVertex("b", 0.25)
            .addVertex("c", 0.2)
            .addVertex("loop", 9)
            .addEdge("a", "b")
            .addEdge("b", "c")
            .addEdge("loop", "loop")
            .build();
    LabeledSolution<String> best = Mwis.solve(graph, AMPLE);
    assertThat(best.vertices()).containsExactly("a", "c");
    assertThat(best.weight()).isEqualByComparingTo("0.3").isEqualByComparingTo(best.upperBound());
    assertThat(best.optimal()).isTrue();
  }

  @Test
  void aCliqueWeighsWhatTheBestSetOfTheComplementDoes() {
    Random random = new Random(2);
    for (int round = 0; round < 400; round++) {
      Graph graph =
          TestGraphs.random(
              random, 1 + random.nextInt(45), 0.6 * random.nextDouble(), round % 4 == 0 ? 3 : 100);
      long optimum = TestGraphs.optimum(CliqueSearch.complement(graph));
      Solution clique = Mwis.within(AMPLE).solveClique(graph).solution();
      Solution hurried = Mwis.within(Duration.ZERO).solveClique(graph).solution();
      assertThat(graph.missingEdge(clique.vertices())).isEmpty();
      assertThat(graph.weightOf(clique.vertices()))
          .isEqualTo(clique.upperBound())
          .isEqualTo(optimum);
      assertThat(optimum).isBetween(hurried.weight(), hurried.upperBound());
    }
  }
}
