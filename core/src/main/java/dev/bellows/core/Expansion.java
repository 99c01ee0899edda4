package dev.bellows.core;

import java.util.Arrays;

/** Lists the edges of a graph that is made of cliques, if they are few enough. */
final class Expansion {
  /** Beyond this, a reducer costs more than it is likely to gain. */
  private static final long MOST_EDGES = 2_000_000;

  /** Short rows may have so many more for each entry, since they are no smaller than edges. */
  private static final long EDGES_PER_ENTRY = 8;

  /** Overlapping cliques hold an edge many times, and each time costs a step. */
  private static final long MOST_REPEATS = 64;

  /** What an array can hold. */
  private static final long LIMIT = (1 << 30) - 8;

  private Expansion() {}

  static Graph of(long[] weights, Cliques cliques, boolean mustExpand) {
    long most =
        mustExpand ? LIMIT : Math.min(MOST_EDGES + EDGES_PER_ENTRY * cliques.entries(), LIMIT);
    if (!mustExpand && cliques.pairs() > MOST_REPEATS * most) {
      return new Graph(weights, cliques);
    }
    int n = weights.length;
    int[] seen = new int[n];
    int[] list = new int[n];
    int[] offsets = new int[n + 1];
    Arrays.fill(seen, -1);
    for (int v = 0; v < n; v++) {
      long arcs = (long) offsets[v] + cliques.listNeighbors(v, seen, list);
      if (arcs > 2 * most) {
        return new Graph(weights, cliques);
      }
      offsets[v + 1] = (int) arcs;
    }
    // Each vertex is entered in the lists of its neighbours, which so come out sorted.
    int[] targets = new int[offsets[n]];
    int[] next = Arrays.copyOf(offsets, n);
    Arrays.fill(seen, -1);
    for (int v = 0; v < n; v++) {
      for (int i = cliques.listNeighbors(v, seen, list) - 1; i >= 0; i--) {
        targets[next[list[i]]++] = v;
      }
    }
    return new Graph(weights, offsets, targets, cliques);
  }
}
