package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;

/** Backward Reduction 10. A vertex y gets a triangle with a simplicial v and a lighter x. */
public final class BackwardTriangleMid extends BackwardRule {
  public static final int CODE = 30;

  public BackwardTriangleMid(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int y) {
    int x = graph.addVertex(weightAbove(0), y);
    addArbitraryEdges(x, y);
    int v = graph.addVertex(weightAbove(graph.weight(x)), y, x);
    graph.addWeight(y, graph.weight(v));
    graph.addToOffset(-graph.weight(v));
    record(CODE, v, x);
    return true;
  }
}
