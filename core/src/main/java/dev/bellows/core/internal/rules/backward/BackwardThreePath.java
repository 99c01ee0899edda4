package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Backward Reduction 5. An edge from v1 to a lighter v4 becomes a path of falling weights. */
public final class BackwardThreePath extends BackwardRule {
  public static final int CODE = 25;

  public BackwardThreePath(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int v1) {
    int v4 = randomNeighbor(v1);
    if (v4 < 0 || graph.weight(v1) - graph.weight(v4) < 2) {
      return false;
    }
    graph.removeEdge(v1, v4);
    int v3 = graph.addVertex(random.between(graph.weight(v4) + 1, graph.weight(v1) - 1), v4);
    int v2 = graph.addVertex(weightAbove(graph.weight(v3)), v1, v3);
    graph.addWeight(v1, graph.weight(v2) - graph.weight(v3));
    graph.addToOffset(-graph.weight(v2));
    record(CODE, v1, v4, v2, v3);
    return true;
  }

  /** Drops v2 and v3, and v4 too if v1 is in the set. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(1)] &= !in[step.get(0)];
    step.setAll(2, in, false);
  }
}
