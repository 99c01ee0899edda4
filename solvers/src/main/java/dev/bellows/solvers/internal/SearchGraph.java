package dev.bellows.solvers.internal;

import dev.bellows.core.Graph;
import java.util.Arrays;

/** A graph as bare arrays, shared by all threads. Vertices that weigh nothing have no edges. */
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
    int size = 0;
    for (int v = 0; v < vertexCount; v++) {
      for (int i = 0; weights[v] > 0 && i < graph.degree(v); i++) {
        int u = graph.neighbor(v, i);
        if (weights[u] > 0) {
          targets[size++] = u;
        }
      }
      offsets[v + 1] = size;
    }
  }

  int degree(int v) {
    return offsets[v + 1] - offsets[v];
  }

  boolean adjacent(int u, int v) {
    return Arrays.binarySearch(targets, offsets[u], offsets[u + 1], v) >= 0;
  }
}
