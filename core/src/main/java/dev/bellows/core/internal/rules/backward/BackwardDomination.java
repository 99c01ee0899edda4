package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Backward Reduction 8. A new vertex x, lighter than v, is joined to all of N[v] and more. */
public final class BackwardDomination extends BackwardRule {
  public static final int CODE = 28;

  public BackwardDomination(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int v) {
    if (graph.weight(v) < 2) {
      return false;
    }
    int x = graph.addVertex(weightBelow(graph.weight(v)), graph.neighbors(v), graph.degree(v));
    graph.addEdge(x, v);
    addArbitraryEdges(x, v);
    record(CODE, x, v);
    return true;
  }

  /** Replaces x by v. No neighbour of v is in a set that holds x. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(1)] |= in[step.get(0)];
    in[step.get(0)] = false;
  }
}
