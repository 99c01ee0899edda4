package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;

/** Backward Reduction 4. An edge v1v4 gets a parallel path through two new vertices. */
public final class BackwardFourCycle extends BackwardRule {
  public static final int CODE = 24;

  public BackwardFourCycle(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int v1) {
    int v4 = randomNeighbor(v1);
    if (v4 < 0 || graph.weight(v1) < 2) {
      return false;
    }
    int v3 = graph.addVertex(weightBelow(graph.weight(v1)), v4);
    int v2 = graph.addVertex(weightAbove(graph.weight(v3)), v1, v3);
    graph.addWeight(v1, graph.weight(v2) - graph.weight(v3));
    graph.addToOffset(-graph.weight(v2));
    record(CODE, v2, v3);
    return true;
  }
}
