package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;

/** Backward Reduction 7. A v-shape v1, v5, v4 is closed to a 5-cycle by two new vertices. */
public final class BackwardFiveCycle extends BackwardRule {
  public static final int CODE = 27;

  public BackwardFiveCycle(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int v5) {
    if (!isVShape(v5)) {
      return false;
    }
    int v1 = graph.neighbor(v5, 0);
    int v4 = graph.neighbor(v5, 1);
    long w2 = weightAbove(0);
    long w3 = weightAbove(0);
    int v2 = graph.addVertex(w2, v1);
    int v3 = graph.addVertex(w3, v4, v2);
    graph.addWeight(v1, w2);
    graph.addWeight(v4, w3);
    graph.addWeight(v5, Math.min(w2, w3));
    graph.addToOffset(-w2 - w3);
    record(CODE, v2, v3);
    return true;
  }
}
