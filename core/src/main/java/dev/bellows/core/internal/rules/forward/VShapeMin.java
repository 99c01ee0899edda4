package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.VShapeRule;
import dev.bellows.core.internal.trace.Step;

/**
 * In a v-shape x, v, y where v is the lightest, x and y each pay w(v), and v comes to stand for
 * taking both: its neighbours become theirs.
 */
public final class VShapeMin extends VShapeRule {
  public static final int CODE = 41;

  private final int maxDegree;

  public VShapeMin(RuleContext context) {
    super(context);
    maxDegree = context.tuning().integer(Parameter.MAX_DEGREE);
  }

  @Override
  protected boolean apply(int x, int v, int y) {
    long weight = graph.weight(v);
    if (weight >= graph.weight(x) || graph.degree(x) + graph.degree(y) > maxDegree) {
      return false;
    }
    record(CODE, v, x, y);
    graph.removeEdge(v, x);
    graph.removeEdge(v, y);
    graph.addWeight(x, -weight);
    graph.addWeight(y, -weight);
    joinToNeighborsOf(v, x);
    joinToNeighborsOf(v, y);
    graph.addToOffset(weight);
    return true;
  }

  /** Replaces v by x and y; then adds v if neither is in the set. */
  public static void lift(Step step, boolean[] in) {
    if (in[step.get(0)]) {
      step.setAll(1, in, true);
    }
    in[step.get(0)] = !step.anyIn(1, in);
  }
}
