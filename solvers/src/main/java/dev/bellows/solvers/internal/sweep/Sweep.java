package dev.bellows.solvers.internal.sweep;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Decides the vertices one after another. A state is the set of later vertices that are blocked,
 * with the best weight that blocks just those.
 */
public final class Sweep {
  private long[] states = new long[3];
  private long[] next = new long[0];
  private int[] table = new int[0];
  private int count = 1;
  private int nextCount;
  private int shift;

  private Sweep() {}

  /**
   * Returns a heaviest independent set, or null if that takes more states at a time than allowed,
   * or more than the budget. The graph need not be connected.
   */
  public static @Nullable BitSet solve(SearchGraph graph, int mostStates, Budget budget) {
    return new Sweep().run(graph, order(graph), mostStates, budget);
  }

  private @Nullable BitSet run(SearchGraph graph, int[] order, int mostStates, Budget budget) {
    long[] slot = new long[order.length];
    boolean[] done = new boolean[order.length];
    LongArrayList trails = new LongArrayList();
    long used = 0;
    for (int step = 0; step < order.length; step++) {
      int v = order[step];
      done[v] = true;
      used &= ~slot[v];
      long blocks = 0;
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        int u = graph.targets[i];
        if (!done[u]) {
          if (slot[u] == 0) {
            if (used == -1) {
              return null;
            }
            slot[u] = Long.lowestOneBit(~used);
            used |= slot[u];
          }
          blocks |= slot[u];
        }
      }
      decide(slot[v], blocks, graph.weights[v], 1L << (step & 31));
      budget.charge(100 + 15L * count);
      if (count > mostStates || ((step & 31) == 0 && budget.spent())) {
        return null;
      }
      if ((step & 31) == 31 || step == order.length - 1) {
        for (int i = 0; i < count; i++) {
          trails.add(states[3 * i + 2]);
          states[3 * i + 2] = (trails.size() - 1L) << 32;
        }
      }
    }
    BitSet set = new BitSet();
    long trail = states[2];
    for (int first = (order.length - 1) & -32; first >= 0; first -= 32) {
      trail = trails.getLong((int) (trail >>> 32));
      for (int bits = (int) trail; bits != 0; bits &= bits - 1) {
        set.set(order[first + Integer.numberOfTrailingZeros(bits)]);
      }
    }
    return set;
  }

  private void decide(long own, long blocks, long weight, long mark) {
    int size = 8 * Integer.highestOneBit(count);
    if (table.length < size) {
      table = new int[size];
    }
    if (next.length < 6 * count) {
      next = new long[9 * count];
    }
    Arrays.fill(table, 0, size, 0);
    shift = Long.numberOfLeadingZeros(size - 1);
    nextCount = 0;
    for (int i = 0; i < 3 * count; i += 3) {
      put(states[i] & ~own, states[i + 1], states[i + 2]);
      if ((states[i] & own) == 0) {
        put(states[i] | blocks, states[i + 1] + weight, states[i + 2] | mark);
      }
    }
    long[] old = states;
    states = next;
    next = old;
    count = nextCount;
  }

  private void put(long blocked, long value, long trail) {
    int cell = (int) (blocked * 0x9E3779B97F4A7C15L >>> shift);
    while (table[cell] != 0 && next[table[cell] - 3] != blocked) {
      cell = (cell + 1) & (int) (-1L >>> shift);
    }
    if (table[cell] == 0) {
      table[cell] = 3 * ++nextCount;
    } else if (next[table[cell] - 2] >= value) {
      return;
    }
    next[table[cell] - 3] = blocked;
    next[table[cell] - 2] = value;
    next[table[cell] - 1] = trail;
  }

  /** Sloan's order: from one far end to the other, by the vertex that widens the boundary least. */
  private static int[] order(SearchGraph graph) {
    int n = graph.vertexCount;
    int[] order = new int[n];
    int[] distance = new int[n];
    int[] queue = new int[n];
    int[] unseen = new int[n];
    boolean[] seen = new boolean[n];
    Arrays.setAll(unseen, graph::degree);
    int done = 0;
    for (int root = 0; root < n; root++) {
      if (seen[root]) {
        continue;
      }
      int start = farthest(graph, farthest(graph, root, distance, queue), distance, queue);
      int end = done;
      order[end++] = start;
      see(graph, start, seen, unseen);
      while (done < end) {
        int best = done;
        for (int i = done + 1; i < Math.min(end, done + 65); i++) {
          int u = order[i];
          if (2 * unseen[u] - distance[u] < 2 * unseen[order[best]] - distance[order[best]]) {
            best = i;
          }
        }
        int v = order[best];
        System.arraycopy(order, done, order, done + 1, best - done);
        order[done++] = v;
        for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
          if (!seen[graph.targets[i]]) {
            order[end++] = graph.targets[i];
            see(graph, graph.targets[i], seen, unseen);
          }
        }
      }
    }
    return order;
  }

  private static void see(SearchGraph graph, int v, boolean[] seen, int[] unseen) {
    seen[v] = true;
    for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
      unseen[graph.targets[i]]--;
    }
  }

  /** Each search numbers its levels above those of the last, so nothing needs clearing. */
  private static int farthest(SearchGraph graph, int root, int[] distance, int[] queue) {
    int base = ++distance[root];
    int end = 0;
    queue[end++] = root;
    for (int at = 0; at < end; at++) {
      int v = queue[at];
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        int u = graph.targets[i];
        if (distance[u] < base) {
          distance[u] = distance[v] + 1;
          queue[end++] = u;
        }
      }
    }
    return queue[end - 1];
  }
}
