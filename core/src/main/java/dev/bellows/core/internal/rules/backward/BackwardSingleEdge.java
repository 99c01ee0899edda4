package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/**
 * Backward Reduction 9. A new vertex x is joined to v and to so much of N(v) that x and the rest of
 * N(v) weigh less than v.
 */
public final class BackwardSingleEdge extends BackwardRule {
  public static final int CODE = 29;

  public BackwardSingleEdge(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int v) {
    if (graph.weight(v) < 2) {
      return false;
    }
    int x = graph.addVertex(weightBelow(graph.weight(v)));
    long uncovered = graph.neighborWeight(v);
    int start = random.below(graph.degree(v));
    for (int i = 0; uncovered >= graph.weight(v) - graph.weight(x); i++) {
      int y = graph.neighbor(v, (start + i) % graph.degree(v));
      graph.addEdge(x, y);
      uncovered -= graph.weight(y);
    }
    graph.addEdge(x, v);
    addArbitraryEdges(x, v);
    graph.stepVertex(x);
    graph.stepVertex(v);
    recordNeighbors(v);
    record(CODE);
    return true;
  }

  /** If x is in the set, replaces all of N(v) by v. */
  public static void lift(Step step, boolean[] in) {
    if (in[step.get(0)]) {
      step.setAll(2, in, false);
      in[step.get(1)] = true;
    }
  }
}
