package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.VShapeRule;
import dev.bellows.core.internal.trace.Step;

/**
 * Reduction 9. A v-shape x, v, y with max(w(x), w(y)) ≤ w(v) &lt; w(x) + w(y) is folded into one
 * vertex, which stands for taking x and y instead of v.
 */
public final class VShapeMax extends VShapeRule {
  public static final int CODE = 9;

  private final VertexSet outside = new VertexSet();

  public VShapeMax(RuleContext context) {
    super(context);
  }

  @Override
  protected boolean apply(int x, int v, int y) {
    long weight = graph.weight(v);
    long gain = graph.neighborWeight(v) - weight;
    if (weight < graph.weight(y) || gain <= 0) {
      return false;
    }
    graph.removeVertex(v);
    outside.clear();
    outside.addAll(graph.neighbors(x), graph.degree(x));
    outside.addAll(graph.neighbors(y), graph.degree(y));
    graph.removeVertex(x);
    graph.removeVertex(y);
    int folded = graph.addVertex(gain, outside.elements(), outside.size());
    graph.addToOffset(weight);
    record(CODE, folded, v, x, y);
    return true;
  }

  /** The folded vertex becomes x and y; without it, v is added. */
  public static void lift(Step step, boolean[] in) {
    boolean folded = in[step.get(0)];
    in[step.get(1)] = !folded;
    step.setAll(2, in, folded);
  }
}
