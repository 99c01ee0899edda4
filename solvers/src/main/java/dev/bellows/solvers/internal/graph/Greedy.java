package dev.bellows.solvers.internal.graph;

import dev.bellows.core.Graph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntUnaryOperator;

/**
 * Greedy orders and the first solution, in linear time, since even a cancelled search needs one.
 */
public final class Greedy {
  /** Dropping these bits of a float leaves 16, and scores within 0.4% count as equal. */
  private static final int DROPPED_BITS = 15;

  private Greedy() {}

  /** Returns a maximal independent set, preferring much weight for few neighbours or cliques. */
  public static BitSet independentSet(Graph graph) {
    int[] order =
        sortedBy(
            graph.vertexCount(),
            v -> {
              float score =
                  Math.max(graph.weight(v), 0)
                      / ((graph.isExpanded() ? graph.degree(v) : graph.cliques().holding(v).length)
                          + 1f);
              return Float.floatToRawIntBits(score) >> DROPPED_BITS;
            });
    BitSet set = new BitSet(order.length);
    BitSet blocked = new BitSet(order.length);
    for (int rank = order.length - 1; rank >= 0; rank--) {
      int v = order[rank];
      if (!blocked.get(v) && graph.weight(v) > 0) {
        set.set(v);
        for (int u : graph.neighbors(v)) {
          blocked.set(u);
        }
      }
    }
    return set;
  }

  /** Takes each vertex in turn unless it has a neighbour that was taken. */
  public static BitSet inOrder(SearchGraph graph, int[] order) {
    BitSet set = new BitSet(graph.vertexCount);
    boolean[] blocked = new boolean[graph.vertexCount];
    for (int v : order) {
      if (!blocked[v]) {
        set.set(v);
        if (graph.expanded) {
          for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
            blocked[graph.targets[i]] = true;
          }
        } else {
          for (int i = graph.rowOffsets[v]; i < graph.rowOffsets[v + 1]; i++) {
            for (int u : graph.cliques.members(graph.rows[i])) {
              blocked[u] = true;
            }
          }
        }
      }
    }
    return set;
  }

  /** Returns the vertices that can be reached from {@code start}, the nearest first. */
  public static int[] breadthFirst(SearchGraph graph, int start) {
    int[] order = new int[graph.vertexCount];
    boolean[] seen = new boolean[graph.vertexCount];
    int size = 0;
    order[size++] = start;
    seen[start] = true;
    for (int next = 0; next < size; next++) {
      for (int i = graph.offsets[order[next]]; i < graph.offsets[order[next] + 1]; i++) {
        if (!seen[graph.targets[i]]) {
          seen[graph.targets[i]] = true;
          order[size++] = graph.targets[i];
        }
      }
    }
    return Arrays.copyOf(order, size);
  }

  /**
   * Returns the numbers below {@code count} by ascending key, which must be small and not negative.
   */
  public static int[] sortedBy(int count, IntUnaryOperator key) {
    int[] keys = new int[count];
    int largest = 0;
    for (int v = 0; v < count; v++) {
      keys[v] = key.applyAsInt(v);
      largest = Math.max(largest, keys[v]);
    }
    int[] next = new int[largest + 2];
    for (int k : keys) {
      next[k + 1]++;
    }
    for (int k = 0; k <= largest; k++) {
      next[k + 1] += next[k];
    }
    int[] order = new int[count];
    for (int v = 0; v < count; v++) {
      order[next[keys[v]]++] = v;
    }
    return order;
  }
}
