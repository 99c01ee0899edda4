package dev.bellows.solvers.internal.bound;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;

/**
 * All independent sets of a graph of at most 64 vertices, as a decision diagram. The heaviest is
 * then found in one pass, for any weights. Sets of vertices are bit masks.
 *
 * <p>A node stands for the vertices that are still free, and leaves or takes the first of them.
 */
final class Diagram {
  private static final int MOST_NODES = 1 << 11;

  private final int[] order = new int[Long.SIZE];

  /** For each place in the order, the later places whose vertices are not adjacent to its own. */
  private final long[] compatible = new long[Long.SIZE];

  private final Long2IntOpenHashMap nodeOf = new Long2IntOpenHashMap();
  private final int[] vertex = new int[MOST_NODES];
  private final int[] leaving = new int[MOST_NODES];
  private final int[] taking = new int[MOST_NODES];
  private final int[] heaviest = new int[MOST_NODES];

  /** Node 0 has no free vertex, and the last has all. */
  private int nodes;

  /** Takes a new graph, which is not empty, and returns whether its diagram fits. */
  boolean compile(long[] neighbors, int vertexCount) {
    long all = -1L >>> (Long.SIZE - vertexCount);
    arrange(neighbors, all);
    for (int place = 0; place < vertexCount; place++) {
      compatible[place] = 0;
      for (int later = place + 1; later < vertexCount; later++) {
        compatible[place] |= ((~neighbors[order[place]] >>> order[later]) & 1) << later;
      }
    }
    nodeOf.clear();
    nodes = 1;
    return node(all) > 0;
  }

  /** Keeps the boundary narrow: the later vertices that are next to earlier ones. */
  private void arrange(long[] neighbors, long all) {
    long boundary = 0;
    long left = all;
    for (int place = 0; left != 0; place++) {
      int narrowest = Integer.MAX_VALUE;
      for (long rest = left; rest != 0; rest &= rest - 1) {
        int v = Long.numberOfTrailingZeros(rest);
        int width = Long.bitCount((boundary | neighbors[v]) & left & ~(1L << v));
        int rank = Long.SIZE * width - Long.bitCount(neighbors[v] & ~left);
        if (rank < narrowest) {
          narrowest = rank;
          order[place] = v;
        }
      }
      boundary |= neighbors[order[place]];
      left &= ~(1L << order[place]);
    }
  }

  /** Returns the node for these places in the order, or -1 if there is no room. */
  private int node(long free) {
    int known = nodeOf.get(free);
    if (known > 0 || free == 0) {
      return known;
    }
    int place = Long.numberOfTrailingZeros(free);
    int without = node(free & (free - 1));
    int with = without < 0 ? -1 : node(free & compatible[place]);
    if (with < 0 || nodes == MOST_NODES) {
      return -1;
    }
    vertex[nodes] = order[place];
    leaving[nodes] = without;
    taking[nodes] = with;
    nodeOf.put(free, nodes);
    return nodes++;
  }

  int nodes() {
    return nodes;
  }

  /** Returns the greatest weight of an independent set. */
  int solve(int[] weights) {
    for (int node = 1; node < nodes; node++) {
      heaviest[node] =
          Math.max(heaviest[leaving[node]], heaviest[taking[node]] + weights[vertex[node]]);
    }
    return heaviest[nodes - 1];
  }

  /** Returns a set of the weight that {@link #solve} has just found. */
  long solution(int[] weights) {
    long set = 0;
    for (int node = nodes - 1; node > 0; ) {
      boolean takes = heaviest[node] == heaviest[taking[node]] + weights[vertex[node]];
      set |= takes ? 1L << vertex[node] : 0;
      node = takes ? taking[node] : leaving[node];
    }
    return set;
  }
}
