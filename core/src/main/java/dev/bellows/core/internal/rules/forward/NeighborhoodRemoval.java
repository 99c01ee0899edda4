package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Reduction 1. A vertex that weighs at least as much as its whole neighbourhood is included. */
public final class NeighborhoodRemoval extends Rule {
  public NeighborhoodRemoval(RuleContext context) {
    super(context);
  }

  @Override
  public boolean apply(int v) {
    if (graph.weight(v) < graph.neighborWeight(v)) {
      return false;
    }
    if (proof != null) {
      for (int i = 0; i < graph.degree(v); i++) {
        proof.charge(graph.weight(graph.neighbor(v, i)), graph.neighbor(v, i), v);
      }
      proof.charge(graph.weight(v) - graph.neighborWeight(v), v);
    }
    include(v);
    return true;
  }

  /** Adds the included vertices. Every rule that includes a vertex lifts through here. */
  public static void lift(Step step, boolean[] in) {
    step.setAll(0, in, true);
  }
}
