package dev.bellows.solvers.internal;

import dev.bellows.core.Graph;
import java.util.Arrays;

/** A graph of positive weights as bare arrays, shared by all threads. */
final class SearchGraph {
  final int vertexCount;
  final long[] weights;

  /** The neighbours of v, ascending, lie from {@code offsets[v]} to {@code offsets[v + 1]}. */
  final int[] offsets;

  final int[] targets;

  SearchGraph(Graph graph) {
    vertexCount = graph.vertexCount();
    weights = new long[vertexCount];
    Arrays.setAll(weights, graph::weight);
    offsets = new int[vertexCount + 1];
    targets = new int[Math.toIntExact(2 * graph.edgeCount())];
    for (int v = 0; v < vertexCount; v++) {
      offsets[v + 1] = offsets[v] + graph.degree(v);
      System.arraycopy(graph.neighbors(v), 0, targets, offsets[v], graph.degree(v));
    }
  }

  int degree(int v) {
    return offsets[v + 1] - offsets[v];
  }

  boolean adjacent(int u, int v) {
    return Arrays.binarySearch(targets, offsets[u], offsets[u + 1], v) >= 0;
  }
}
