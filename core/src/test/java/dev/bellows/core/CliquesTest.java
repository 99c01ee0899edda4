package dev.bellows.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.bellows.core.io.LabeledGraph;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CliquesTest {
  @Test
  void aGraphOfCliquesAnswersLikeItsEdgesWhetherExpandedOrNot() {
    for (int seed = 0; seed < 300; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int n = 2 + random.nextInt(12);
      long[] weights = random.longs(n, -2, 9).toArray();
      Graph.Builder rows = Graph.builder().addVertices(weights);
      Graph.Builder edges = Graph.builder().addVertices(weights);
      for (int row = random.nextInt(6); row >= 0; row--) {
        int[] members = random.ints(random.nextInt(6), 0, n).toArray();
        rows.addClique(members);
        for (int u : members) {
          IntStream.of(members).filter(v -> v != u).forEach(v -> edges.addEdge(u, v));
        }
      }
      if (random.nextBoolean()) {
        rows.addEdge(0, n - 1);
        edges.addEdge(0, n - 1);
      }
      Graph expected = edges.build();
      assertThat(rows.build().edgeCount()).isEqualTo(expected.edgeCount());
      assertAlike(rows.build(), expected, random);
      assertAlike(rows.build().unexpanded(), expected, random);
    }
  }

  private static void assertAlike(Graph graph, Graph expected, SplittableRandom random) {
    int n = expected.vertexCount();
    assertThat(graph).isEqualTo(expected).hasSameHashCodeAs(expected);
    for (int v = 0; v < n; v++) {
      assertThat(graph.neighbors(v)).isEqualTo(expected.neighbors(v));
      for (int u = 0; u < n; u++) {
        assertThat(graph.adjacent(u, v)).isEqualTo(expected.adjacent(u, v));
      }
    }
    for (int round = 0; round < 10; round++) {
      BitSet set = new BitSet();
      random.ints(random.nextInt(5), 0, n).forEach(set::set);
      assertThat(graph.conflict(set).isPresent()).isEqualTo(expected.conflict(set).isPresent());
      graph.conflict(set).ifPresent(e -> assertThat(expected.adjacent(e.u(), e.v())).isTrue());
      assertThat(graph.missingEdge(set)).isEqualTo(expected.missingEdge(set));
      assertThat(graph.makeMaximal(set)).isEqualTo(expected.makeMaximal(set));
      int[] vertices = set.stream().toArray();
      assertThat(graph.induced(vertices)).isEqualTo(expected.induced(vertices));
    }
  }

  @Test
  void aLongRowIsNeitherExpandedNorReduced() {
    int n = 100_000;
    Graph graph =
        Graph.builder()
            .addVertices(IntStream.range(0, n).asLongStream().toArray())
            .addClique(IntStream.range(0, n).toArray())
            .build();
    Kernel kernel = Reducer.reduce(graph, ReducerOptions.defaults()).kernel();

    assertThat(kernel.graph().isExpanded()).isFalse();
    assertThat(kernel.graph().vertexCount()).isEqualTo(n - 1);
    assertThat(kernel.lift(BitSet.valueOf(new long[] {4})).stream()).containsExactly(3);
  }

  @Test
  void cliquesKeepTheirNumbersAndOtherEdgesFollow() {
    Cliques cliques =
        LabeledGraph.<String>builder()
            .addVertex("a", 1)
            .addVertex("b", 1)
            .addVertex("c", 1)
            .addEdge("c", "a")
            .addEdge("a", "b")
            .addClique(List.of("c"))
            .addClique(List.of("b", "a", "b"))
            .build()
            .graph()
            .cliques();

    assertThat(IntStream.range(0, cliques.count()).mapToObj(cliques::members))
        .containsExactly(new int[] {2}, new int[] {0, 1}, new int[] {0, 2});
    assertThat(cliques.holding(1, 0)).hasValue(1);
    assertThat(cliques.holding(1, 2)).isEmpty();
  }

  @Test
  void aCliqueOfUnknownVerticesIsRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Graph.builder().addVertices(1, 1).addClique(0, 2))
        .withMessage("a clique needs vertices below 2, not 2");
  }
}
