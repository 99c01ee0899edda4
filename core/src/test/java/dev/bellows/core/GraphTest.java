package dev.bellows.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class GraphTest {
  private static final Graph PATH =
      Graph.builder().addVertices(3, 5, -1, 4).addEdge(1, 0).addEdge(0, 1).addEdge(1, 3).build();

  @Test
  void sortsNeighborsAndCountsARepeatedEdgeOnce() {
    assertThat(PATH.edgeCount()).isEqualTo(2);
    assertThat(PATH.neighbors(1)).containsExactly(0, 3);
    assertThat(PATH.totalWeight()).isEqualTo(12);
  }

  @Test
  void namesTheEdgeInADependentSet() {
    assertThat(PATH.conflict(setOf(1, 3))).contains(new Graph.Edge(1, 3));
    assertThat(PATH.conflict(setOf(0, 2, 3))).isEmpty();
  }

  @Test
  void makesASetMaximalWithoutWeightlessVertices() {
    assertThat(PATH.makeMaximal(setOf(2))).isEqualTo(setOf(1));
    assertThat(PATH.makeMaximal(setOf(0))).isEqualTo(setOf(0, 3));
  }

  @Test
  void refusesWhatIsNoSimpleGraph() {
    long[] weights = {1, 1};
    assertThatThrownBy(() -> Graph.ofAdjacency(weights, new int[] {0, 1, 1}, new int[] {1}))
        .hasMessageContaining("not symmetric");
    assertThatThrownBy(() -> Graph.ofAdjacency(weights, new int[] {0, 1, 1}, new int[] {0}))
        .hasMessageContaining("loop");
    assertThatThrownBy(() -> Graph.builder().addVertices(1).addEdge(0, 1))
        .hasMessageContaining("edge 0-1");
  }

  @Test
  void acceptsExactlyTheSortedSymmetricAdjacencies() {
    SplittableRandom random = new SplittableRandom(1);
    int accepted = 0;
    for (int trial = 0; trial < 50_000; trial++) {
      int n = random.nextInt(1, 5);
      int[][] rows = new int[n][];
      int[] offsets = new int[n + 1];
      for (int v = 0; v < n; v++) {
        rows[v] = random.ints(random.nextInt(3), 0, n).toArray();
        offsets[v + 1] = offsets[v] + rows[v].length;
      }
      int[] targets = Arrays.stream(rows).flatMapToInt(IntStream::of).toArray();
      boolean valid = true;
      for (int v = 0; v < n; v++) {
        int self = v;
        for (int i = 0; i < rows[v].length; i++) {
          int u = rows[v][i];
          valid &=
              u != v
                  && (i == 0 || rows[v][i - 1] < u)
                  && IntStream.of(rows[u]).anyMatch(w -> w == self);
        }
      }
      Throwable refusal = catchThrowable(() -> Graph.ofAdjacency(new long[n], offsets, targets));
      if (valid) {
        assertThat(refusal).isNull();
        accepted += targets.length > 0 ? 1 : 0;
      } else {
        assertThat(refusal)
            .as(() -> Arrays.deepToString(rows))
            .isInstanceOf(IllegalArgumentException.class);
      }
    }
    assertThat(accepted).isGreaterThan(100);
  }

  @Test
  void refusesWeightsWhoseSumOverflows() {
    assertThatThrownBy(() -> Graph.builder().addVertices(Long.MAX_VALUE, 1).build())
        .hasMessageContaining("sum to more than");
  }

  private static BitSet setOf(int... vertices) {
    BitSet set = new BitSet();
    IntStream.of(vertices).forEach(set::set);
    return set;
  }
}
