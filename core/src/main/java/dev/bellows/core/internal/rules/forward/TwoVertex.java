package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;

/**
 * Reduction 2. Two non-adjacent vertices that are each lighter than their own neighbourhood, but
 * together weigh at least as much as both neighbourhoods, are included.
 */
public final class TwoVertex extends Rule {
  private final int maxDegree;

  public TwoVertex(RuleContext context) {
    super(context);
    maxDegree = context.tuning().integer(Parameter.MAX_DEGREE);
  }

  @Override
  public boolean apply(int v) {
    if (graph.weight(v) >= graph.neighborWeight(v)) {
      return false;
    }
    // w(N(v) \ N(u)) < w(v), so u is next to one of any neighbours that together reach w(v).
    long seen = 0;
    for (int i = 0; seen < graph.weight(v); i++) {
      int x = graph.neighbor(v, i);
      seen += graph.weight(x);
      graph.charge(Cost.ENTRY, Math.min(graph.degree(x), maxDegree));
      for (int j = 0; j < graph.degree(x) && graph.degree(x) <= maxDegree; j++) {
        int u = graph.neighbor(x, j);
        if (u != v && outweighTogether(u, v)) {
          include(u);
          include(v);
          return true;
        }
      }
    }
    return false;
  }

  private boolean outweighTogether(int u, int v) {
    long both = graph.weight(u) + graph.weight(v);
    return both >= graph.neighborWeight(v)
        && both >= graph.neighborWeight(u)
        && graph.weight(u) < graph.neighborWeight(u)
        && !graph.adjacent(u, v)
        && graph.uncoveredWeightAtMost(u, v, both - graph.neighborWeight(u));
  }
}
