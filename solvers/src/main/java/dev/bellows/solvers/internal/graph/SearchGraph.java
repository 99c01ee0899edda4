package dev.bellows.solvers.internal.graph;

import dev.bellows.core.Graph;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A graph of positive weights as bare arrays, shared by all threads. */
public final class SearchGraph {
  public final int vertexCount;
  public final long[] weights;

  /** The neighbours of v, ascending, lie from {@code offsets[v]} to {@code offsets[v + 1]}. */
  public final int[] offsets;

  public final int[] targets;

  public SearchGraph(Graph graph) {
    vertexCount = graph.vertexCount();
    weights = new long[vertexCount];
    Arrays.setAll(weights, graph::weight);
    offsets = new int[vertexCount + 1];
    targets = new int[Math.toIntExact(2 * graph.edgeCount())];
    for (int v = 0; v < vertexCount; v++) {
      if (weights[v] <= 0) {
        throw new IllegalArgumentException("the engines need positive weights, not " + weights[v]);
      }
      offsets[v + 1] = offsets[v] + graph.degree(v);
      System.arraycopy(graph.neighbors(v), 0, targets, offsets[v], graph.degree(v));
    }
  }

  /** Returns the entries that one pass over all neighbour lists reads. */
  public long size() {
    return (long) vertexCount + targets.length;
  }

  public int degree(int v) {
    return offsets[v + 1] - offsets[v];
  }

  /** Returns w(N(v)). */
  public long neighborWeight(int v) {
    long sum = 0;
    for (int i = offsets[v]; i < offsets[v + 1]; i++) {
      sum += weights[targets[i]];
    }
    return sum;
  }

  /** Returns whether nine vertices in ten have the same weight. */
  public static boolean isNearlyUnweighted(Graph graph) {
    int vertexCount = graph.vertexCount();
    long[] sorted = IntStream.range(0, vertexCount).mapToLong(graph::weight).sorted().toArray();
    int most = vertexCount - vertexCount / 10;
    return IntStream.rangeClosed(0, vertexCount - most)
        .anyMatch(i -> sorted[i] == sorted[i + most - 1]);
  }

  /**
   * Drops from an ascending range of a list all but the neighbours of v, and returns its new end.
   */
  public int keepNeighbors(int v, int[] list, int from, int to) {
    int kept = from;
    int arc = offsets[v];
    int end = offsets[v + 1];
    boolean hub = end - arc > 16 * (to - from);
    for (int i = from; i < to; i++) {
      while (!hub && arc < end && targets[arc] < list[i]) {
        arc++;
      }
      if (hub ? adjacent(v, list[i]) : arc < end && targets[arc] == list[i]) {
        list[kept++] = list[i];
      }
    }
    return kept;
  }

  public boolean adjacent(int u, int v) {
    return Arrays.binarySearch(targets, offsets[u], offsets[u + 1], v) >= 0;
  }
}
