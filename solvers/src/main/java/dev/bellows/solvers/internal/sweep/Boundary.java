package dev.bellows.solvers.internal.sweep;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.Arrays;

/**
 * The undecided vertices that have a decided neighbour. Each holds a slot, which is its bit in the
 * states, and passes it on when it is decided.
 */
final class Boundary {
  private static final int UNSEEN = -1;
  private static final int DECIDED = -2;

  /**
   * What deciding a vertex does to a state.
   *
   * @param bit its own slot in that word, or 0 if it has none
   * @param blocks the slots of its undecided neighbours
   * @param mark its bit in the trail
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Decision(int word, long bit, long[] blocks, long weight, long mark) {}

  final SearchGraph graph;
  final int[] order;
  final long[] used;

  /** How many vertices are decided. */
  int step;

  int width;

  /** The arcs that have been read since this was last cleared. */
  long arcs;

  private final int[] slots;
  private final int[] holders;
  private final int[] visits;
  private final int[] queue;
  private int visit;

  Boundary(Order order) {
    this.graph = order.graph;
    this.order = order.vertices;
    used = new long[Math.max(1, (order.width + 63) / 64)];
    holders = new int[64 * used.length];
    slots = new int[graph.vertexCount];
    visits = new int[graph.vertexCount];
    queue = new int[graph.vertexCount];
    Arrays.fill(slots, UNSEEN);
  }

  /** Returns the slot of a vertex, which is negative if it has none. */
  int slot(int v) {
    return slots[v];
  }

  int holder(int slot) {
    return holders[slot];
  }

  Decision advance() {
    int v = order[step];
    int own = slots[v];
    slots[v] = DECIDED;
    if (own >= 0) {
      used[own >> 6] &= ~(1L << own);
      width--;
    }
    long[] blocks = new long[used.length];
    for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
      int u = graph.targets[i];
      if (slots[u] == UNSEEN) {
        admit(u);
      }
      if (slots[u] >= 0) {
        blocks[slots[u] >> 6] |= 1L << slots[u];
      }
    }
    arcs += graph.degree(v);
    long mark = 1L << (step++ % Trails.LEG);
    return new Decision(
        Math.max(own, 0) >> 6, own < 0 ? 0 : 1L << own, blocks, graph.weights[v], mark);
  }

  private void admit(int v) {
    int word = 0;
    while (used[word] == -1) {
      word++;
    }
    slots[v] = 64 * word + Long.numberOfTrailingZeros(~used[word]);
    used[word] |= 1L << slots[v];
    holders[slots[v]] = v;
    width++;
  }

  /** Returns up to so many slots, those nearest to the vertices of a range of steps. */
  long[] near(int from, int to, int most) {
    if (most >= width) {
      return used.clone();
    }
    long[] near = new long[used.length];
    int end = 0;
    visit++;
    for (int i = to - 1; i >= from; i--) {
      visits[order[i]] = visit;
      queue[end++] = order[i];
    }
    int found = 0;
    for (int at = 0; at < end && at < 16 * most && found < most; at++) {
      int v = queue[at];
      if (slots[v] >= 0) {
        near[slots[v] >> 6] |= 1L << slots[v];
        found++;
      }
      arcs += graph.degree(v);
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        int u = graph.targets[i];
        if (visits[u] != visit) {
          visits[u] = visit;
          queue[end++] = u;
        }
      }
    }
    return near;
  }
}
