package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;

/** Reduction 5. If w(u) + w(v) ≥ w(N(v)) for an edge uv, their common neighbours are removed. */
public final class ExtendedSingleEdge extends Rule {
  public ExtendedSingleEdge(RuleContext context) {
    super(context);
  }

  @Override
  public boolean apply(int v) {
    long missing = graph.neighborWeight(v) - graph.weight(v);
    for (int i = 0; i < graph.degree(v); i++) {
      int u = graph.neighbor(v, i);
      if (graph.weight(u) >= missing && removeCommonNeighbors(u, v)) {
        return true;
      }
    }
    return false;
  }

  private boolean removeCommonNeighbors(int u, int v) {
    int before = graph.degree(v);
    for (int i = before - 1; i >= 0; i--) {
      if (graph.adjacent(u, graph.neighbor(v, i))) {
        graph.removeVertex(graph.neighbor(v, i));
      }
    }
    return graph.degree(v) < before;
  }
}
