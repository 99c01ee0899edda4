package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Reduction 11. A chain whose weights fall all the way from v1 to v4 shrinks to the edge v1v4. */
public final class ThreePath extends ChainRule {
  public static final int CODE = 11;

  public ThreePath(RuleContext context) {
    super(context);
  }

  @Override
  boolean applyToChain(int v1, int v2, int v3, int v4) {
    if (graph.weight(v4) > graph.weight(v3)) {
      return false;
    }
    foldIntoFirst(CODE, v1, v2, v3);
    graph.addEdge(v1, v4);
    return true;
  }

  /** Adds v3 if v1 is in the set, and otherwise v2. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(in[step.get(0)] ? 2 : 1)] = true;
  }
}
