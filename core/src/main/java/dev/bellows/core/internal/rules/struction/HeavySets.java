package dev.bellows.core.internal.rules.struction;

import dev.bellows.core.internal.graph.Subgraph;

/**
 * Lists the independent sets in a neighbourhood that outweigh its centre. Each listed set becomes
 * one new vertex of a struction.
 */
final class HeavySets {
  /** A deeper search would mean more sets than any struction is allowed to make. */
  private static final int MAX_SET_SIZE = 32;

  /** Light sets that may be visited for each heavy one that may be listed. */
  private static final int VISITS_PER_SET = 8;

  private final long[][] candidates = new long[MAX_SET_SIZE + 1][Subgraph.MAX_WORDS];

  /** The sets form a tree: a node is its parent's set with one more member. */
  private int[] parent = new int[64];

  private int[] member = new int[64];
  private int nodes;
  private int[] setNode = new int[64];
  private long[] setWeight = new long[64];
  private int count;
  private int limit;
  private long threshold;
  private boolean minimalOnly;

  /** Lists every heavy set, and returns false if there are more than {@code maxSets}. */
  boolean listAll(Subgraph around, long centerWeight, int maxSets) {
    return list(around, centerWeight, maxSets, false);
  }

  /**
   * Lists each set that only its last member makes heavy, followed by its extensions by one later
   * member. Returns false if that makes more than {@code maxSets}.
   */
  boolean listMinimal(Subgraph around, long centerWeight, int maxSets) {
    return list(around, centerWeight, maxSets, true);
  }

  private boolean list(Subgraph around, long centerWeight, int maxSets, boolean minimal) {
    int maxNodes = VISITS_PER_SET * (maxSets + 8);
    if (parent.length < maxNodes) {
      parent = new int[maxNodes];
      member = new int[maxNodes];
      setNode = new int[maxNodes];
      setWeight = new long[maxNodes];
    }
    nodes = 0;
    count = 0;
    limit = maxSets;
    threshold = centerWeight;
    minimalOnly = minimal;
    around.fill(candidates[0]);
    return extend(around, 0, -1, 0);
  }

  private boolean extend(Subgraph around, int depth, int node, long weight) {
    long[] free = candidates[depth];
    boolean heavy = weight > threshold;
    long reachable = heavy ? weight : weight + around.weightOf(free);
    for (int x = around.poll(free); x >= 0 && reachable > threshold; x = around.poll(free)) {
      if (depth == MAX_SET_SIZE || nodes == VISITS_PER_SET * (limit + 8)) {
        return false;
      }
      int child = nodes++;
      parent[child] = node;
      member[child] = x;
      long childWeight = weight + around.weight(x);
      if (childWeight > threshold) {
        if (count == limit) {
          return false;
        }
        setNode[count] = child;
        setWeight[count++] = childWeight;
      }
      if (!(heavy && minimalOnly) && around.first(free) >= 0) {
        around.subtract(free, around.row(x), candidates[depth + 1]);
        if (!extend(around, depth + 1, child, childWeight)) {
          return false;
        }
      }
      reachable -= heavy ? 0 : around.weight(x);
    }
    return true;
  }

  int count() {
    return count;
  }

  long weight(int set) {
    return setWeight[set];
  }

  /** The node of a set's last member. {@link #previous} leads to the others, and then to -1. */
  int last(int set) {
    return setNode[set];
  }

  int previous(int node) {
    return parent[node];
  }

  int member(int node) {
    return member[node];
  }
}
