package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.VShapeRule;
import dev.bellows.core.internal.trace.Step;

/**
 * Reduction 10. In a v-shape x, v, y with w(x) ≤ w(v) &lt; w(y), x is only worth taking together
 * with y. So v goes, y pays for it, and x takes on the neighbours of y.
 */
public final class VShapeMid extends VShapeRule {
  public static final int CODE = 10;

  private final int maxDegree;

  public VShapeMid(RuleContext context) {
    super(context);
    maxDegree = context.tuning().integer(Parameter.MAX_DEGREE);
  }

  @Override
  protected boolean apply(int x, int v, int y) {
    long weight = graph.weight(v);
    if (weight < graph.weight(x) || weight >= graph.weight(y) || graph.degree(y) > maxDegree) {
      return false;
    }
    record(CODE, v, x, y);
    graph.removeVertex(v);
    graph.addWeight(y, -weight);
    joinToNeighborsOf(x, y);
    graph.addToOffset(weight);
    return true;
  }

  /** With x or y in the set, adds y; otherwise v. */
  public static void lift(Step step, boolean[] in) {
    boolean either = step.anyIn(1, in);
    in[step.get(0)] = !either;
    in[step.get(2)] = either;
  }
}
