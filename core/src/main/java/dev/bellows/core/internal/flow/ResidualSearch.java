package dev.bellows.core.internal.flow;

import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.graph.WorkGraph;
import java.util.Arrays;

/**
 * Proves that a graph has no critical set, by breadth-first searches in the residual network of a
 * {@link SparseFlow}. Each search ends at its first success, which is usually a few arcs away.
 *
 * <p>A flow that uses up every supply shows that w(U) ≤ w(N(U)) for all U. If the two are equal,
 * then U is <em>tight</em>: it sends all that N(U) receives, so no residual arc leaves the two. A
 * vertex from which residual arcs lead to both ends of an edge is thus in no tight independent set.
 */
final class ResidualSearch {
  private static final int REACH_GROWTH = 8;

  private final WorkGraph graph;

  /** The left nodes that the current search has reached, which are also its queue. */
  private final VertexSet left = new VertexSet();

  private final VertexSet right = new VertexSet();
  private final VertexSet refuted = new VertexSet();
  private int[] beforeLeft = {};
  private int[] beforeRight = {};
  private long arcsLeft;

  ResidualSearch(WorkGraph graph) {
    this.graph = graph;
  }

  /**
   * Augments a feasible flow until the suspects have no supply left, and returns whether that
   * succeeded and none of them is in a tight independent set.
   *
   * @param suspects include every vertex with supply left
   * @param maxArcs after looking at about this many, the answer is false
   */
  boolean clears(SparseFlow flow, VertexSet suspects, long maxArcs) {
    if (beforeLeft.length < graph.capacity()) {
      beforeLeft = Arrays.copyOf(beforeLeft, graph.capacity());
      beforeRight = Arrays.copyOf(beforeRight, graph.capacity());
    }
    arcsLeft = maxArcs;
    if (!saturate(flow, suspects)) {
      return false;
    }
    refuted.clear();
    for (int i = 0; i < suspects.size(); i++) {
      int v = suspects.get(i);
      if (graph.alive(v) && !refute(flow, v)) {
        return false;
      }
      refuted.add(v);
    }
    return true;
  }

  /** What the last {@link #clears} has left of its {@code maxArcs}. */
  long arcsLeft() {
    return arcsLeft;
  }

  /**
   * Short paths go first everywhere. Otherwise a vertex takes the demand next to another one, which
   * must then search further still.
   */
  private boolean saturate(SparseFlow flow, VertexSet suspects) {
    for (long reach = 1; ; reach *= REACH_GROWTH) {
      boolean saturated = true;
      for (int i = 0; i < suspects.size(); i++) {
        int v = suspects.get(i);
        while (graph.alive(v) && flow.supply(v) > 0) {
          if (!augmentFrom(flow, v, reach)) {
            if (left.size() <= reach || arcsLeft <= 0) {
              return false;
            }
            saturated = false;
            break;
          }
        }
      }
      if (saturated) {
        return true;
      }
    }
  }

  /**
   * Looks for demand next to the {@code reach} nearest left nodes, and returns whether it saw any.
   */
  private boolean augmentFrom(SparseFlow flow, int source, long reach) {
    startAt(source);
    for (int next = 0; next < left.size() && next < reach && arcsLeft > 0; next++) {
      int u = left.get(next);
      arcsLeft -= graph.degree(u);
      for (int i = 0; i < graph.degree(u); i++) {
        int v = graph.neighbor(u, i);
        if (!right.add(v)) {
          continue;
        }
        beforeRight[v] = u;
        if (flow.demand(v) > 0) {
          augment(flow, source, v);
          return true;
        }
        for (int j = 0; j < flow.senderCount(v); j++) {
          if (left.add(flow.sender(v, j))) {
            beforeLeft[flow.sender(v, j)] = v;
          }
        }
      }
    }
    return false;
  }

  private void augment(SparseFlow flow, int source, int sink) {
    long amount = Math.min(flow.supply(source), flow.demand(sink));
    for (int u = beforeRight[sink]; u != source; u = beforeRight[beforeLeft[u]]) {
      amount = Math.min(amount, flow.amount(u, beforeLeft[u]));
    }
    int to = sink;
    for (int u = beforeRight[to]; u != source; u = beforeRight[to]) {
      flow.add(u, beforeLeft[u], -amount);
      flow.add(u, to, amount);
      to = beforeLeft[u];
    }
    flow.add(source, to, amount);
  }

  /** Whether putting {@code suspect} into a tight independent set leads to a contradiction. */
  private boolean refute(SparseFlow flow, int suspect) {
    startAt(suspect);
    for (int next = 0; next < left.size() && arcsLeft > 0; next++) {
      int u = left.get(next);
      for (int i = 0; i < graph.degree(u); i++) {
        arcsLeft--;
        int v = graph.neighbor(u, i);
        if (left.contains(v)) {
          return true;
        }
        if (right.add(v)) {
          for (int j = 0; j < flow.senderCount(v); j++) {
            int sender = flow.sender(v, j);
            if (refuted.contains(sender) || right.contains(sender)) {
              return true;
            }
            left.add(sender);
          }
        }
      }
    }
    return false;
  }

  private void startAt(int v) {
    left.clear();
    right.clear();
    left.add(v);
  }
}
