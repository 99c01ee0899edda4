package dev.bellows.solvers.internal.sweep;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;

/**
 * Grows an order as a crystal grows: by the vertex of the boundary that adds least entropy. A guide
 * keeps the front on course.
 */
final class Front {
  private final SearchGraph graph;
  private final int[] across;
  private final boolean[] decided;

  /** What a vertex would add to the entropy if it were decided now, plus the guide's pull. */
  private final double[] rises;

  private long work;

  Front(SearchGraph graph) {
    this.graph = graph;
    across = new int[graph.vertexCount];
    decided = new boolean[graph.vertexCount];
    rises = new double[graph.vertexCount];
  }

  /**
   * Returns the guide with a range of it grown anew. It can be called once.
   *
   * @param pull the entropy that it is worth to be a step earlier in the guide
   */
  int[] grow(int[] guide, int from, int to, double pull, Budget budget) {
    for (int i = 0; i < from; i++) {
      decided[guide[i]] = true;
    }
    boolean[] waiting = new boolean[graph.vertexCount];
    for (int v = 0; v < graph.vertexCount; v++) {
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        across[v] += decided[graph.targets[i]] == decided[v] ? 0 : 1;
      }
      spread(v, rise(v));
    }
    // The boundary lies in the order itself, from the step to the end.
    int[] order = guide.clone();
    int end = from;
    for (int i = from; i < to; i++) {
      int v = guide[i];
      rises[v] += pull * i + own(v);
      waiting[v] = across[v] == 0;
      if (!waiting[v]) {
        order[end++] = v;
      }
    }
    int unseen = from;
    for (int step = from; step < to; step++) {
      if (step % 256 == 255 && budget.interrupted()) {
        return guide;
      } else if (step == end) {
        while (!waiting[guide[unseen]]) {
          unseen++;
        }
        waiting[guide[unseen]] = false;
        order[end++] = guide[unseen];
      }
      int v = pick(order, step, end);
      move(v, true, graph.degree(v) - across[v]);
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        int u = graph.targets[i];
        if (waiting[u]) {
          waiting[u] = false;
          order[end++] = u;
        }
        move(u, decided[u], across[u] + (decided[u] ? -1 : 1));
      }
    }
    budget.charge(work + 30 * graph.size());
    return order;
  }

  /** Swaps the best vertex of the boundary to its start. */
  private int pick(int[] order, int step, int end) {
    int best = step;
    for (int i = step + 1; i < end; i++) {
      best = rises[order[i]] < rises[order[best]] ? i : best;
    }
    work += 2L * (end - step);
    int v = order[best];
    order[best] = order[step];
    order[step] = v;
    return v;
  }

  /** Returns what the share of an undecided vertex rises by when it is decided itself. */
  private double own(int v) {
    return Order.share(graph, v, graph.degree(v) - across[v]) - Order.share(graph, v, across[v]);
  }

  private void move(int v, boolean isDecided, int edges) {
    double before = rise(v);
    rises[v] -= own(v);
    decided[v] = isDecided;
    across[v] = edges;
    rises[v] += own(v);
    spread(v, rise(v) - before);
  }

  /** Returns what the share of a vertex rises by when a neighbour is decided. */
  private double rise(int v) {
    int after = Math.max(0, across[v] + (decided[v] ? -1 : 1));
    return Order.share(graph, v, after) - Order.share(graph, v, across[v]);
  }

  private void spread(int v, double change) {
    for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
      rises[graph.targets[i]] += change;
    }
    work += graph.degree(v);
  }
}
