package dev.bellows.solvers.internal.graph;

import dev.bellows.core.Cliques;
import dev.bellows.core.Graph;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A graph of positive weights as bare arrays, shared by all threads. */
public final class SearchGraph {
  private static final int[] NONE = {};

  public final int vertexCount;
  public final long[] weights;

  /** The neighbours of v, ascending, lie from {@code offsets[v]} to {@code offsets[v + 1]}. */
  public final int[] offsets;

  public final int[] targets;

  /** The cliques that it was made of, if any. */
  public final Cliques cliques;

  /** Whether it has its edges. If not, it has the cliques of each vertex in the same way. */
  public final boolean expanded;

  public final int[] rowOffsets;
  public final int[] rows;
  private double @Nullable [] closedWeights;

  public SearchGraph(Graph graph) {
    vertexCount = graph.vertexCount();
    cliques = graph.cliques();
    expanded = graph.isExpanded();
    weights = new long[vertexCount];
    Arrays.setAll(weights, graph::weight);
    int[] starts = new int[vertexCount + 1];
    int[] lists = new int[expanded ? Math.toIntExact(2 * graph.edgeCount()) : cliques.entries()];
    for (int v = 0; v < vertexCount; v++) {
      if (weights[v] <= 0) {
        throw new IllegalArgumentException("the engines need positive weights, not " + weights[v]);
      }
      int[] list = expanded ? graph.neighbors(v) : cliques.holding(v);
      starts[v + 1] = starts[v] + list.length;
      System.arraycopy(list, 0, lists, starts[v], list.length);
    }
    offsets = expanded ? starts : NONE;
    targets = expanded ? lists : NONE;
    rowOffsets = expanded ? NONE : starts;
    rows = expanded ? NONE : lists;
  }

  /** Returns the entries that one pass over all its lists reads. */
  public long size() {
    return (long) vertexCount + targets.length + rows.length;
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

  /**
   * Returns w(N[v]) for each vertex. Without edges, a neighbour counts once for each clique that it
   * shares. It is worked out once.
   */
  public synchronized double[] closedWeights() {
    if (closedWeights == null) {
      double[] ofRows = new double[expanded ? 0 : cliques.count()];
      Arrays.setAll(
          ofRows, row -> Arrays.stream(cliques.members(row)).mapToLong(v -> weights[v]).sum());
      closedWeights = new double[vertexCount];
      for (int v = 0; v < vertexCount; v++) {
        closedWeights[v] = (double) (weights[v] + (expanded ? neighborWeight(v) : 0));
        for (int i = 0; !expanded && i < rowOffsets[v + 1] - rowOffsets[v]; i++) {
          closedWeights[v] += ofRows[rows[rowOffsets[v] + i]] - (double) weights[v];
        }
      }
    }
    return closedWeights;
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
