package dev.bellows.solvers.internal.branching;

import dev.bellows.solvers.internal.graph.SearchGraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The two cases of a node in branch-and-reduce: the vertex is in the set, or else neither it nor
 * any of its mirrors is.
 *
 * <p>A vertex u at distance two is a mirror of v if v outweighs every independent set of N(v) \
 * N(u). A set with u can then swap its neighbours of v for v without loss, so the first case has
 * one as good.
 */
record Branch(int vertex, IntArrayList mirrors) {
  private static final int LARGEST_SEPARATOR = 24;

  /** Beyond this degree, mirrors are rare and slow to look for. */
  private static final int MOST_MIRRORED_DEGREE = 32;

  /** Branches where the graph, which must be connected, falls apart; or else at a hub. */
  static Branch choose(SearchGraph graph) {
    // Branching on a large part of a graph, only to split the rest, does not pay.
    int[] separator = Separator.find(graph, Math.min(LARGEST_SEPARATOR, graph.vertexCount / 16));
    int vertex =
        (separator.length > 0 ? Arrays.stream(separator) : IntStream.range(0, graph.vertexCount))
            .reduce((v, u) -> graph.degree(u) > graph.degree(v) ? u : v)
            .orElseThrow();
    return new Branch(vertex, mirrors(graph, vertex));
  }

  static IntArrayList mirrors(SearchGraph graph, int v) {
    IntArrayList mirrors = new IntArrayList();
    if (graph.degree(v) > MOST_MIRRORED_DEGREE) {
      return mirrors;
    }
    int[] around = Arrays.copyOfRange(graph.targets, graph.offsets[v], graph.offsets[v + 1]);
    // Bit i says that a vertex is adjacent to the i-th neighbour of v.
    long[] touches = new long[graph.vertexCount];
    for (int i = 0; i < around.length; i++) {
      for (int arc = graph.offsets[around[i]]; arc < graph.offsets[around[i] + 1]; arc++) {
        touches[graph.targets[arc]] |= 1L << i;
      }
    }
    for (int u = 0; u < graph.vertexCount; u++) {
      long apart = ~touches[u] & ((1L << around.length) - 1);
      if (touches[u] != 0
          && u != v
          && coverWeight(graph, around, touches, apart) <= graph.weights[v]
          && !graph.adjacent(u, v)) {
        mirrors.add(u);
      }
    }
    return mirrors;
  }

  /** Bounds the sets among some neighbours by a greedy partition into cliques. */
  private static long coverWeight(SearchGraph graph, int[] around, long[] touches, long some) {
    long sum = 0;
    for (long left = some; left != 0; ) {
      long heaviest = 0;
      for (long fit = left; fit != 0; ) {
        int u = around[Long.numberOfTrailingZeros(fit)];
        heaviest = Math.max(heaviest, graph.weights[u]);
        left ^= fit & -fit;
        fit &= touches[u];
      }
      sum += heaviest;
    }
    return sum;
  }
}
