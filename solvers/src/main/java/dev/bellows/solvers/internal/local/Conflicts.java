package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.Arrays;
import java.util.BitSet;

/**
 * A set of vertices that need not be independent, and the edges inside it. Each edge has a penalty,
 * which a search raises while the edge stays in conflict, so that it is driven off plateaus.
 */
final class Conflicts {
  final boolean[] in;

  /** The penalties of a vertex's edges into the set. */
  final int[] cost;

  /** A running estimate of the cost, in billionths of a unit. */
  long work;

  private final int[] offsets;
  private final int[] targets;

  /** By arc, as are the next two: the position of an edge among the targets of one end. */
  private final int[] penalty;

  private final int[] reverse;
  private final int[] place;

  /** The lower arc of each edge inside the set. */
  private final int[] arcs;

  private int count;
  private long raised;

  Conflicts(SearchGraph graph) {
    offsets = graph.offsets;
    targets = graph.targets;
    in = new boolean[graph.vertexCount];
    cost = new int[graph.vertexCount];
    penalty = new int[targets.length];
    Arrays.fill(penalty, 1);
    place = new int[targets.length];
    arcs = new int[targets.length / 2];
    reverse = new int[targets.length];
    int[] next = offsets.clone();
    for (int arc = 0; arc < targets.length; arc++) {
      reverse[arc] = next[targets[arc]]++;
    }
  }

  int count() {
    return count;
  }

  int head(int conflict) {
    return targets[arcs[conflict]];
  }

  int tail(int conflict) {
    return targets[reverse[arcs[conflict]]];
  }

  void add(int v) {
    in[v] = true;
    work += 20 + 2L * (offsets[v + 1] - offsets[v]);
    for (int arc = offsets[v], end = offsets[v + 1]; arc < end; arc++) {
      int u = targets[arc];
      cost[u] += penalty[arc];
      if (in[u]) {
        int lower = Math.min(arc, reverse[arc]);
        place[lower] = count;
        arcs[count++] = lower;
      }
    }
  }

  void remove(int v) {
    in[v] = false;
    work += 20 + 2L * (offsets[v + 1] - offsets[v]);
    for (int arc = offsets[v], end = offsets[v + 1]; arc < end; arc++) {
      int u = targets[arc];
      cost[u] -= penalty[arc];
      if (in[u]) {
        int at = place[Math.min(arc, reverse[arc])];
        arcs[at] = arcs[--count];
        place[arcs[at]] = at;
      }
    }
  }

  /** Raises the penalty of each conflict, and fades all once their mean has risen by so much. */
  void raise(double meanRise) {
    for (int i = 0; i < count; i++) {
      int arc = arcs[i];
      penalty[arc]++;
      penalty[reverse[arc]]++;
      cost[targets[arc]]++;
      cost[targets[reverse[arc]]]++;
    }
    raised += count;
    work += 4L * count;
    if (raised > Math.min(meanRise * arcs.length, Integer.MAX_VALUE / 4.0)) {
      fade();
    }
  }

  private void fade() {
    raised = 0;
    for (int v = 0; v < in.length; v++) {
      cost[v] = 0;
      for (int arc = offsets[v]; arc < offsets[v + 1]; arc++) {
        penalty[arc] = 1 + (int) (0.3 * penalty[arc]);
        cost[v] += in[targets[arc]] ? penalty[arc] : 0;
      }
    }
  }

  /** Returns the set without one end of each conflict. */
  BitSet independentSet() {
    work += 10L * in.length;
    BitSet set = new BitSet(in.length);
    for (int v = 0; v < in.length; v++) {
      set.set(v, in[v]);
    }
    for (int i = 0; i < count; i++) {
      if (set.get(head(i)) && set.get(tail(i))) {
        set.clear(cost[head(i)] > cost[tail(i)] ? head(i) : tail(i));
      }
    }
    return set;
  }
}
