package dev.bellows.core.internal.rules.struction;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.graph.WorkGraph;

/**
 * A quick lower bound on the size of a struction: the heavy sets of one or two vertices, as far as
 * a few neighbours show them. It turns most vertices down before their neighbourhood is loaded.
 */
final class HeavyPairs {
  private static final int NEIGHBORS_TRIED = 6;

  /** Below this degree, loading the neighbourhood costs no more than this bound. */
  private static final int MIN_DEGREE = 6;

  private final WorkGraph graph;
  private final int maxDegree;
  private int[] seenBy = {};
  private int stamp;

  HeavyPairs(WorkGraph graph, int maxDegree) {
    this.graph = graph;
    this.maxDegree = maxDegree;
  }

  /** Whether N(v) was shown to hold more than {@code limit} independent sets that outweigh v. */
  boolean exceed(int v, int limit) {
    int degree = graph.degree(v);
    if (degree < MIN_DEGREE || limit > NEIGHBORS_TRIED * degree / 2) {
      return false;
    }
    int[] neighbors = graph.neighbors(v);
    long count = 0;
    for (int i = 0; i < degree; i++) {
      count += (graph.weight(v) - graph.weight(neighbors[i])) >>> 63;
    }
    for (int i = 0; i < NEIGHBORS_TRIED && count <= limit; i++) {
      int x = neighbors[i];
      if (graph.degree(x) <= maxDegree) {
        markNeighbors(x);
        graph.charge(Cost.ENTRY, graph.degree(x) + degree);
        long missing = graph.weight(v) - graph.weight(x);
        for (int j = i + 1; j < degree; j++) {
          int y = neighbors[j];
          // Both sign bits are set if y is heavy enough and has an older stamp.
          count += ((missing - graph.weight(y)) & (seenBy[y] - stamp)) >>> 63;
        }
      }
    }
    return count > limit;
  }

  private void markNeighbors(int x) {
    if (seenBy.length < graph.idLimit() || stamp == Integer.MAX_VALUE) {
      seenBy = new int[graph.capacity()];
      stamp = 0;
    }
    stamp++;
    int[] neighbors = graph.neighbors(x);
    for (int i = 0, end = graph.degree(x); i < end; i++) {
      seenBy[neighbors[i]] = stamp;
    }
  }
}
