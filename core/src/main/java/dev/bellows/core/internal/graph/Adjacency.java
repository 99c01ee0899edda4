package dev.bellows.core.internal.graph;

import java.util.Arrays;

/**
 * Sorted neighbour lists with cached neighbourhood weights: the read side of {@link WorkGraph}.
 *
 * <p>Lists are sorted so that the state does not depend on the history that led to it. That makes
 * rollback exact and keeps the threads' replicas identical. A new vertex always takes the highest
 * id, so joining it to a neighbour is an append.
 */
public abstract class Adjacency {
  static final int[] NO_NEIGHBORS = {};

  /** Beyond this ratio of list lengths, binary search beats a merge. */
  private static final int MERGE_RATIO = 8;

  /** Beyond this ratio, a pass over the shorter list beats even one that mostly ends early. */
  private static final int HUB_RATIO = 64;

  int[][] neighbors;
  int[] degree;
  long[] weight;
  long[] neighborWeight;
  boolean[] alive;
  int idLimit;
  int vertexCount;
  long edgeCount;
  long totalWeight;
  private long work;

  Adjacency(int capacity) {
    neighbors = new int[capacity][];
    degree = new int[capacity];
    weight = new long[capacity];
    neighborWeight = new long[capacity];
    alive = new boolean[capacity];
  }

  /** The work done on this graph so far, in billionths of a unit. No rollback takes it back. */
  public final long work() {
    return work;
  }

  /** Counts {@code steps} steps of one kind as work. */
  public final void charge(Cost cost, long steps) {
    work += cost.nanos * steps;
  }

  /** Counts a pass over all vertices and edges. */
  public final void chargePass() {
    charge(Cost.PASS, vertexCount + edgeCount);
  }

  /** Every vertex, alive or removed, has an id below this. */
  public final int idLimit() {
    return idLimit;
  }

  /** Arrays indexed by vertex need this length, until the graph grows again. */
  public final int capacity() {
    return degree.length;
  }

  public final int vertexCount() {
    return vertexCount;
  }

  public final long edgeCount() {
    return edgeCount;
  }

  public final boolean alive(int v) {
    return alive[v];
  }

  public final int degree(int v) {
    return degree[v];
  }

  public final long weight(int v) {
    return weight[v];
  }

  /** w(N(v)). */
  public final long neighborWeight(int v) {
    return neighborWeight[v];
  }

  public final int neighbor(int v, int index) {
    return neighbors[v][index];
  }

  /** The live list: its first {@code degree(v)} entries count, until the next change. */
  public final int[] neighbors(int v) {
    return neighbors[v];
  }

  /** The neighbour of a degree-2 vertex that is not {@code u}. */
  public final int otherNeighbor(int v, int u) {
    return neighbors[v][0] == u ? neighbors[v][1] : neighbors[v][0];
  }

  /** How much weight can still be added before a sum of weights could overflow. */
  public final long weightHeadroom() {
    return Long.MAX_VALUE - totalWeight;
  }

  public final boolean adjacent(int u, int v) {
    charge(Cost.LOOKUP, 1);
    return degree[u] <= degree[v] ? position(u, v) >= 0 : position(v, u) >= 0;
  }

  /** Whether N(v) ⊆ N[u]. */
  public final boolean covers(int u, int v) {
    return degree[v] <= degree[u]
        && neighborWeight[v] - weight[u] <= neighborWeight[u]
        && uncoveredWeightAtMost(u, v, 0);
  }

  /** Whether w(N(v) \ N[u]) ≤ {@code limit}. Stops at the first proof that it is not. */
  public final boolean uncoveredWeightAtMost(int u, int v, long limit) {
    int[] ofV = neighbors[v];
    int[] ofU = neighbors[u];
    int degreeU = degree[u];
    if (degree[v] / HUB_RATIO > degreeU) {
      return neighborWeight[v] - coveredWeight(u, v) <= limit;
    }
    boolean merge = degreeU <= MERGE_RATIO * degree[v];
    long slack = limit;
    int i = 0;
    int j = 0;
    for (int end = degree[v]; i < end && slack >= 0; i++) {
      int x = ofV[i];
      boolean covered;
      if (merge) {
        while (j < degreeU && ofU[j] < x) {
          j++;
        }
        covered = j < degreeU && ofU[j] == x;
      } else {
        covered = position(u, x) >= 0;
      }
      if (!covered && x != u) {
        slack -= weight[x];
      }
    }
    charge(Cost.LOOKUP, merge ? 1 : i);
    charge(Cost.ENTRY, i + j);
    return slack >= 0;
  }

  /** w(N(v) ∩ N[u]). */
  private long coveredWeight(int u, int v) {
    charge(Cost.LOOKUP, degree[u]);
    long sum = position(v, u) >= 0 ? weight[u] : 0;
    for (int i = 0; i < degree[u]; i++) {
      sum += position(v, neighbors[u][i]) >= 0 ? weight[neighbors[u][i]] : 0;
    }
    return sum;
  }

  /** The index of u among v's neighbours, or {@code -(insertion point) - 1}. */
  private int position(int v, int u) {
    int[] list = neighbors[v];
    int size = degree[v];
    if (size == 0) {
      return -1;
    }
    // Written so that the JIT emits conditional moves: these branches cannot be predicted.
    int low = 0;
    while (size > 1) {
      int half = size >>> 1;
      low += half & ((list[low + half - 1] - u) >> 31);
      size -= half;
    }
    return list[low] == u ? low : list[low] < u ? -low - 2 : -low - 1;
  }

  /** Puts u into v's list. */
  final void link(int v, int u) {
    int size = degree[v];
    int[] list = neighbors[v];
    if (size == list.length) {
      list = Arrays.copyOf(list, size + (size >> 1) + 4);
      neighbors[v] = list;
    }
    int at = size;
    if (size > 0 && list[size - 1] > u) {
      at = -position(v, u) - 1;
      System.arraycopy(list, at, list, at + 1, size - at);
    }
    list[at] = u;
    degree[v] = size + 1;
    neighborWeight[v] += weight[u];
  }

  /** Takes u out of v's list. */
  final void unlink(int v, int u) {
    int[] list = neighbors[v];
    int last = degree[v] - 1;
    if (list[last] != u) {
      int at = position(v, u);
      System.arraycopy(list, at + 1, list, at, last - at);
    }
    degree[v] = last;
    neighborWeight[v] -= weight[u];
  }

  /** Makes v, whose own list is in place, part of the graph. */
  final void attach(int v) {
    int[] list = neighbors[v];
    for (int i = 0, end = degree[v]; i < end; i++) {
      link(list[i], v);
    }
    charge(Cost.EDGE, degree[v]);
    alive[v] = true;
    vertexCount++;
    edgeCount += degree[v];
    totalWeight += weight[v];
  }

  /** Takes v out of the graph and leaves its own list in place, for {@link #attach}. */
  final void detach(int v) {
    int[] list = neighbors[v];
    for (int i = 0, end = degree[v]; i < end; i++) {
      unlink(list[i], v);
    }
    charge(Cost.EDGE, degree[v]);
    alive[v] = false;
    vertexCount--;
    edgeCount -= degree[v];
    totalWeight -= weight[v];
  }

  /**
   * Leaves the state that detaching the vertices from the last to the first would, but closes the
   * gaps of each list in one pass.
   *
   * @param swept an empty set, for scratch
   */
  final void detachAll(int[] ascending, int count, VertexSet swept) {
    for (int i = 0; i < count; i++) {
      alive[ascending[i]] = false;
    }
    for (int i = 0; i < count; i++) {
      int v = ascending[i];
      unlinkRemoved(v, v);
      for (int j = 0; j < degree[v]; j++) {
        if (alive[neighbors[v][j]] && swept.add(neighbors[v][j])) {
          unlinkRemoved(neighbors[v][j], v);
        }
      }
      edgeCount -= degree[v];
      totalWeight -= weight[v];
    }
    vertexCount -= count;
    swept.clear();
  }

  /** Takes the removed vertices from {@code lowest} on out of v's list. */
  private void unlinkRemoved(int v, int lowest) {
    int[] list = neighbors[v];
    int at = position(v, lowest);
    int kept = at >= 0 ? at : -at - 1;
    charge(Cost.ENTRY, degree[v] - kept);
    long lost = 0;
    for (int i = kept, end = degree[v]; i < end; i++) {
      int u = list[i];
      list[kept] = u;
      kept += alive[u] ? 1 : 0;
      lost += alive[u] ? 0 : weight[u];
    }
    degree[v] = kept;
    neighborWeight[v] -= lost;
  }

  final void connect(int u, int v) {
    link(u, v);
    link(v, u);
    charge(Cost.EDGE, 1);
    edgeCount++;
  }

  final void disconnect(int u, int v) {
    unlink(u, v);
    unlink(v, u);
    charge(Cost.EDGE, 1);
    edgeCount--;
  }

  final void shiftWeight(int v, long change) {
    int[] list = neighbors[v];
    for (int i = 0, end = degree[v]; i < end; i++) {
      neighborWeight[list[i]] += change;
    }
    weight[v] += change;
    totalWeight += change;
  }

  void grow(int capacity) {
    neighbors = Arrays.copyOf(neighbors, capacity);
    degree = Arrays.copyOf(degree, capacity);
    weight = Arrays.copyOf(weight, capacity);
    neighborWeight = Arrays.copyOf(neighborWeight, capacity);
    alive = Arrays.copyOf(alive, capacity);
  }
}
