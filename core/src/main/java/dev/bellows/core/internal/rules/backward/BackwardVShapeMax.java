package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Backward Reduction 3. A vertex unfolds into a v-shape, whose ends share out its neighbours. */
public final class BackwardVShapeMax extends BackwardRule {
  public static final int CODE = 23;

  public BackwardVShapeMax(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int folded) {
    long weight = graph.weight(folded);
    int x = graph.addVertex(weightAbove(weight));
    int y = graph.addVertex(weightAbove(weight));
    for (int i = 0; i < graph.degree(folded); i++) {
      int share = random.below(3);
      if (share != 0) {
        graph.addEdge(x, graph.neighbor(folded, i));
      }
      if (share != 1) {
        graph.addEdge(y, graph.neighbor(folded, i));
      }
    }
    graph.removeVertex(folded);
    int v = graph.addVertex(graph.weight(x) + graph.weight(y) - weight, x, y);
    graph.addToOffset(-graph.weight(v));
    record(CODE, folded, v, x, y);
    return true;
  }

  /** Drops the v-shape, and adds the folded vertex only if both ends were in the set. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(0)] = in[step.get(2)] && in[step.get(3)];
    step.setAll(1, in, false);
  }
}
