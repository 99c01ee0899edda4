package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.CoverRule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Reduction 7. Two non-adjacent vertices with the same neighbours are merged. */
public final class Twin extends CoverRule {
  public static final int CODE = 7;

  public Twin(RuleContext context) {
    super(context);
  }

  @Override
  protected boolean accepts(int u, int v) {
    return graph.neighborWeight(u) == graph.neighborWeight(v);
  }

  @Override
  protected void change(int u, int v) {
    record(CODE, u, v);
    long weight = graph.weight(v);
    graph.removeVertex(v);
    graph.addWeight(u, weight);
  }

  /** u brings v with it. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(1)] |= in[step.get(0)];
  }
}
