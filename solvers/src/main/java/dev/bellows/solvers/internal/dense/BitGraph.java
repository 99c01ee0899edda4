package dev.bellows.solvers.internal.dense;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.Arrays;

/** A graph of positive weights as a matrix of bits, numbered in the order of a search. */
public final class BitGraph {
  /** Rows have at least this many words, so that {@link NarrowPruner} need not ask how many. */
  static final int NARROW_WORDS = 2;

  private static final int ANY_DENSITY_VERTICES = 1024;
  private static final int MOST_VERTICES = 16_384;
  private static final int LEAST_DENSITY_DIVISOR = 100;

  int size;
  int words;

  /** The neighbours of v are the words from {@code v * words} on. */
  public long[] rows = {};

  long[] weights = {};

  /** What each vertex is called in the {@link SearchGraph} that the search began with. */
  int[] ids = {};

  /** Returns whether a matrix is small, or at least not far larger than the lists of neighbours. */
  public static boolean suits(long n, long edges) {
    return n <= ANY_DENSITY_VERTICES
        || (n <= MOST_VERTICES && 2 * edges >= n * n / LEAST_DENSITY_DIVISOR);
  }

  /** Returns the graph with vertex {@code order[i]} as its vertex i. */
  public static BitGraph of(SearchGraph graph, int[] order) {
    BitGraph matrix = new BitGraph();
    matrix.reset(order.length);
    int[] index = new int[order.length];
    for (int v = 0; v < order.length; v++) {
      index[order[v]] = v;
    }
    for (int v = 0; v < order.length; v++) {
      matrix.ids[v] = order[v];
      matrix.weights[v] = graph.weights[order[v]];
      matrix.setRow(v, graph, index);
    }
    return matrix;
  }

  private void setRow(int v, SearchGraph graph, int[] index) {
    for (int i = graph.offsets[ids[v]], end = graph.offsets[ids[v] + 1]; i < end; i++) {
      int u = index[graph.targets[i]];
      rows[v * words + (u >>> 6)] |= 1L << u;
    }
  }

  static int wordsFor(int vertices) {
    return Math.max(NARROW_WORDS, (vertices + 63) >>> 6);
  }

  /** Makes this a graph without edges, in the arrays that it has if they are long enough. */
  void reset(int vertices) {
    size = vertices;
    words = wordsFor(vertices);
    if (weights.length < vertices) {
      rows = new long[64 * words * words];
      weights = new long[64 * words];
      ids = new int[64 * words];
    } else {
      Arrays.fill(rows, 0, size * words, 0);
    }
  }

  BitGraph copy() {
    BitGraph copy = new BitGraph();
    copy.size = size;
    copy.words = words;
    copy.rows = Arrays.copyOf(rows, size * words);
    copy.weights = Arrays.copyOf(weights, size);
    copy.ids = Arrays.copyOf(ids, size);
    return copy;
  }

  /** Makes {@code set} the set of all vertices. */
  void fill(long[] set) {
    for (int i = 0; i < words; i++) {
      int left = size - 64 * i;
      set[i] = left >= 64 ? -1 : left <= 0 ? 0 : (1L << left) - 1;
    }
  }

  int count(long[] set) {
    int count = 0;
    for (int i = 0; i < words; i++) {
      count += Long.bitCount(set[i]);
    }
    return count;
  }

  boolean adjacent(int u, int v) {
    return (rows[u * words + (v >>> 6)] >>> v & 1) != 0;
  }
}
