package dev.bellows.core.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.testing.BruteForce;
import dev.bellows.core.testing.RandomGraphs;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class ExactSearchTest {
  private final long[] all = Subgraph.newSet();

  @Property(tries = 500, seed = "4")
  void agreesWithBruteForce(@ForAll long seed) {
    Graph graph = RandomGraphs.uniform(18, 0.3, 1, 9, seed);
    ExactSearch search = searchOn(graph);
    long optimum = BruteForce.optimum(graph);
    IntArrayList best = new IntArrayList();

    assertThat(search.solve(all, best)).isEqualTo(optimum);
    BitSet set = new BitSet();
    best.forEach(set::set);
    assertThat(graph.conflict(set)).isEmpty();
    assertThat(graph.weightOf(set)).isEqualTo(optimum);
    assertThat(search.provesAtMost(all, optimum - 1)).isFalse();
    assertThat(search.provesAtMost(all, graph.totalWeight())).isTrue();
  }

  @Test
  void aboveItsBoundItOnlyCoversWithCliques() {
    Graph clique = RandomGraphs.uniform(ExactSearch.MAX_VERTICES + 70, 1, 5, 5, 0);
    ExactSearch search = searchOn(clique);

    assertThat(search.solve(all, new IntArrayList())).isEqualTo(-1);
    assertThat(search.provesAtMost(all, 5)).isTrue();
    assertThat(search.provesAtMost(all, 4)).isFalse();
  }

  private ExactSearch searchOn(Graph graph) {
    Subgraph subgraph = new Subgraph(WorkGraphs.load(graph));
    subgraph.load(IntStream.range(0, graph.vertexCount()).toArray(), graph.vertexCount());
    subgraph.fill(all);
    return new ExactSearch(subgraph);
  }
}
