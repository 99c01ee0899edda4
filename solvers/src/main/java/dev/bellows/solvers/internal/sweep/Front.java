package dev.bellows.solvers.internal.sweep;

import dev.bellows.solvers.internal.graph.SearchGraph;

/**
 * Grows an order as a crystal grows: by the vertex of the boundary that adds least entropy. A guide
 * keeps the front on course.
 */
final class Front {
  private final SearchGraph graph;
  private final int[] across;
  private final boolean[] decided;

  /** What the neighbours of a vertex would add to the entropy if it were decided now. */
  private final double[] rises;

  /** The work that it has done. */
  long work;

  Front(SearchGraph graph) {
    this.graph = graph;
    across = new int[graph.vertexCount];
    decided = new boolean[graph.vertexCount];
    rises = new double[graph.vertexCount];
  }

  /**
   * It can be called once.
   *
   * @param guide an order to follow roughly
   * @param pull the entropy that it is worth to be a step earlier in the guide
   */
  Order grow(int[] guide, double pull) {
    int n = graph.vertexCount;
    double[] own = new double[n];
    for (int i = 0; i < n; i++) {
      int v = guide[i];
      spread(v, rise(v));
      own[v] = Order.share(graph, v, graph.degree(v));
      rises[v] += pull * i;
    }
    // The boundary lies in the order itself, from the step to the end.
    int[] order = new int[n];
    int end = 0;
    int unseen = 0;
    for (int step = 0; step < n; step++) {
      if (step == end) {
        while (decided[guide[unseen]]) {
          unseen++;
        }
        order[end++] = guide[unseen];
      }
      int best = step;
      double least = Double.POSITIVE_INFINITY;
      for (int i = step; i < end; i++) {
        int u = order[i];
        double score = rises[u] + own[u];
        if (score < least) {
          least = score;
          best = i;
        }
      }
      work += 3L * (end - step);
      int v = order[best];
      order[best] = order[step];
      order[step] = v;
      move(v, true, graph.degree(v) - across[v]);
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        int u = graph.targets[i];
        if (across[u] == 0) {
          order[end++] = u;
        }
        move(u, decided[u], across[u] + (decided[u] ? -1 : 1));
        own[u] =
            Order.share(graph, u, graph.degree(u) - across[u]) - Order.share(graph, u, across[u]);
      }
    }
    work += 30 * graph.size();
    return new Order(graph, order);
  }

  private void move(int v, boolean isDecided, int edges) {
    double before = rise(v);
    decided[v] = isDecided;
    across[v] = edges;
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
