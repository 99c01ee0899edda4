package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.CoverRule;
import dev.bellows.core.internal.rules.RuleContext;

/** If u and v are not adjacent, N(v) ⊆ N(u) and w(u) + w(v) ≥ w(N(u)), then v is included. */
public final class AlmostTwin extends CoverRule {
  public AlmostTwin(RuleContext context) {
    super(context);
  }

  @Override
  protected boolean accepts(int u, int v) {
    return graph.weight(u) + graph.weight(v) >= graph.neighborWeight(u);
  }

  @Override
  protected void change(int u, int v) {
    include(v);
  }
}
