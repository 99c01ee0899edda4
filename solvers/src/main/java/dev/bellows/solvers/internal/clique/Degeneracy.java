package dev.bellows.solvers.internal.clique;

import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.graph.Greedy;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * The vertices of positive weight, peeled by least degree, each with its neighbours that are peeled
 * later. A clique lies among those of its first vertex, and they are few in a sparse graph.
 */
final class Degeneracy {
  /** The vertices as they are peeled. */
  final int[] order;

  /** The later neighbours of v lie from {@code offsets[v]} to {@code offsets[v + 1]}. */
  final int[] offsets;

  final int[] later;

  /** For each vertex, a bound on the cliques of which it is the first. */
  final long[] bounds;

  Degeneracy(Graph graph) {
    int n = graph.vertexCount();
    int[] all = peel(graph);
    int[] rank = new int[n];
    for (int i = 0; i < n; i++) {
      rank[all[i]] = i;
    }
    order = Arrays.stream(all).filter(v -> graph.weight(v) > 0).toArray();
    offsets = new int[n + 1];
    later = new int[(int) graph.edgeCount()];
    for (int v = 0; v < n; v++) {
      int end = offsets[v];
      for (int i = 0; i < graph.degree(v); i++) {
        int u = graph.neighbor(v, i);
        if (rank[u] > rank[v] && graph.weight(u) > 0) {
          later[end++] = u;
        }
      }
      offsets[v + 1] = end;
    }
    bounds = colourBounds(graph);
  }

  /** Keeps the vertices sorted by the degree that they have left, in linear time. */
  private static int[] peel(Graph graph) {
    int n = graph.vertexCount();
    int[] degree = new int[n];
    Arrays.setAll(degree, graph::degree);
    int[] order = Greedy.sortedBy(n, graph::degree);
    int[] place = new int[n];
    int[] firstOf = new int[n + 1];
    for (int i = n - 1; i >= 0; i--) {
      place[order[i]] = i;
      firstOf[degree[order[i]]] = i;
    }
    for (int i = 0; i < n; i++) {
      int v = order[i];
      for (int k = 0; k < graph.degree(v); k++) {
        int u = graph.neighbor(v, k);
        if (degree[u] > degree[v]) {
          int front = firstOf[degree[u]]++;
          int displaced = order[front];
          IntArrays.swap(order, front, place[u]);
          place[displaced] = place[u];
          place[u] = front;
          boolean alone = front == 0 || degree[order[front - 1]] != degree[u] - 1;
          degree[u]--;
          firstOf[degree[u]] = alone ? front : firstOf[degree[u]];
        }
      }
    }
    return order;
  }

  /**
   * Colours greedily from the last vertex back. A clique has at most the heaviest vertex of each
   * colour.
   */
  private long[] colourBounds(Graph graph) {
    int n = graph.vertexCount();
    int[] colour = new int[n];
    long[] heaviest = new long[n + 1];
    long[] sums = new long[n];
    for (int i = order.length - 1; i >= 0; i--) {
      int v = order[i];
      for (int k = offsets[v]; k < offsets[v + 1]; k++) {
        heaviest[colour[later[k]]] = Math.max(heaviest[colour[later[k]]], graph.weight(later[k]));
      }
      while (heaviest[colour[v]] > 0) {
        colour[v]++;
      }
      sums[v] = graph.weight(v);
      for (int k = offsets[v]; k < offsets[v + 1]; k++) {
        sums[v] += heaviest[colour[later[k]]];
        heaviest[colour[later[k]]] = 0;
      }
    }
    return sums;
  }
}
