package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.CoverRule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/**
 * If u and v are not adjacent and N(v) ⊆ N(u), then u never comes without v. So u takes on the
 * weight of v, and the two are joined. This undoes {@link DominationEdgeDeletion}.
 */
public final class ReverseDomination extends CoverRule {
  public static final int CODE = 43;

  public ReverseDomination(RuleContext context) {
    super(context);
  }

  @Override
  protected boolean accepts(int u, int v) {
    return graph.weight(v) <= graph.weightHeadroom();
  }

  @Override
  protected void change(int u, int v) {
    record(CODE, u, v);
    graph.addEdge(u, v);
    graph.addWeight(u, graph.weight(v));
  }

  /** u brings v with it. */
  public static void lift(Step step, boolean[] in) {
    Twin.lift(step, in);
  }
}
