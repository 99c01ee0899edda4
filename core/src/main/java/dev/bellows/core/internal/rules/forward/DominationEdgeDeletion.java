package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/**
 * Reduction 20. If N[y] ⊆ N[x] and w(x) &gt; w(y), the edge xy goes and x pays w(y): taking both
 * then stands for taking x.
 */
public final class DominationEdgeDeletion extends Rule {
  public static final int CODE = 20;

  public DominationEdgeDeletion(RuleContext context) {
    super(context);
  }

  @Override
  public boolean apply(int y) {
    for (int i = 0; i < graph.degree(y); i++) {
      int x = graph.neighbor(y, i);
      if (graph.weight(x) > graph.weight(y) && graph.covers(x, y)) {
        record(CODE, x, y);
        graph.removeEdge(x, y);
        graph.addWeight(x, -graph.weight(y));
        return true;
      }
    }
    return false;
  }

  /** Drops y if x is in the set. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(1)] &= !in[step.get(0)];
  }
}
