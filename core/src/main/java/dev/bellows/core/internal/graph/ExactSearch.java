package dev.bellows.core.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Branch and bound for the heaviest independent set within part of a {@link Subgraph}.
 *
 * <p>The reducer is a kernelizer, not a solver: it branches on at most {@link #MAX_VERTICES}
 * vertices, and gives up after a fixed number of branches.
 */
public final class ExactSearch {
  /** The largest set on which the search branches. Larger ones get only the clique-cover bound. */
  public static final int MAX_VERTICES = 64;

  private static final int BRANCHES_TO_DECIDE = 64;
  private static final int BRANCHES_TO_SOLVE = 4096;

  private final Subgraph subgraph;
  private final long[][] candidates = new long[MAX_VERTICES + 2][Subgraph.MAX_WORDS];
  private final long[] uncovered = Subgraph.newSet();
  private final long[] clique = Subgraph.newSet();
  private final int[] chosen = new int[MAX_VERTICES + 1];
  private final IntArrayList best = new IntArrayList();
  private long bestWeight;
  private boolean stopAtFirst;
  private int branchesLeft;

  public ExactSearch(Subgraph subgraph) {
    this.subgraph = subgraph;
  }

  /** Whether α(set) ≤ {@code limit} was proved. False also when the search gave up. */
  public boolean provesAtMost(long[] set, long limit) {
    long[] free = candidates[0];
    subgraph.copy(set, free);
    long slack = limit;
    for (int v = subgraph.first(free); v >= 0 && slack >= 0; v = subgraph.first(free)) {
      slack -= subgraph.weight(v);
      if (slack >= 0) {
        subgraph.subtract(free, subgraph.row(v), free);
      }
    }
    if (slack < 0) {
      return false;
    }
    if (subgraph.count(set) > MAX_VERTICES) {
      return cliqueCoverAtMost(set, limit);
    }
    return run(set, limit, true, BRANCHES_TO_DECIDE);
  }

  /**
   * Returns α(set), or -1 if the search gave up, and leaves the vertices of a best set in {@code
   * result}.
   */
  public long solve(long[] set, IntArrayList result) {
    best.clear();
    if (subgraph.count(set) > MAX_VERTICES || !run(set, 0, false, BRANCHES_TO_SOLVE)) {
      return -1;
    }
    result.clear();
    for (int i = 0; i < best.size(); i++) {
      result.add(subgraph.vertex(best.getInt(i)));
    }
    return bestWeight;
  }

  private boolean run(long[] set, long toBeat, boolean first, int branches) {
    subgraph.copy(set, candidates[0]);
    bestWeight = toBeat;
    stopAtFirst = first;
    branchesLeft = branches;
    return search(0, 0);
  }

  /** Returns false to end the whole search early. */
  private boolean search(int depth, long weight) {
    if (weight > bestWeight) {
      if (stopAtFirst) {
        return false;
      }
      bestWeight = weight;
      best.size(depth);
      System.arraycopy(chosen, 0, best.elements(), 0, depth);
    }
    long[] free = candidates[depth];
    while (!cliqueCoverAtMost(free, bestWeight - weight)) {
      int v = subgraph.poll(free);
      chosen[depth] = v;
      subgraph.subtract(free, subgraph.row(v), candidates[depth + 1]);
      if (--branchesLeft < 0 || !search(depth + 1, weight + subgraph.weight(v))) {
        return false;
      }
    }
    return true;
  }

  /** Covers the set greedily with cliques; each can contribute only its heaviest vertex. */
  private boolean cliqueCoverAtMost(long[] set, long limit) {
    subgraph.copy(set, uncovered);
    long slack = limit;
    for (int v = subgraph.poll(uncovered); v >= 0; v = subgraph.poll(uncovered)) {
      slack -= subgraph.weight(v);
      if (slack < 0) {
        return false;
      }
      subgraph.intersect(uncovered, subgraph.row(v), clique);
      for (int u = subgraph.poll(clique); u >= 0; u = subgraph.poll(clique)) {
        uncovered[u >>> 6] &= ~(1L << u);
        subgraph.intersect(clique, subgraph.row(u), clique);
      }
    }
    return true;
  }
}
