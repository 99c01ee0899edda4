package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.rules.RuleContext;

/** A vertex v with w(v) ≥ α(N(v)) is included. */
public final class HeavyVertex extends NeighborhoodRule {
  public HeavyVertex(RuleContext context) {
    super(context);
  }

  @Override
  boolean apply(int v, Subgraph around) {
    if (!context.neighborhoodSearch().provesAtMost(all, graph.weight(v))) {
      return false;
    }
    include(v);
    return true;
  }
}
