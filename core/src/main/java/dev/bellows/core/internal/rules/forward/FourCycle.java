package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Reduction 12. A chain whose ends are adjacent loses its two inner vertices. */
public final class FourCycle extends ChainRule {
  public static final int CODE = 12;

  public FourCycle(RuleContext context) {
    super(context);
  }

  @Override
  boolean applyToChain(int v1, int v2, int v3, int v4) {
    if (!graph.adjacent(v1, v4)) {
      return false;
    }
    foldIntoFirst(CODE, v1, v2, v3);
    return true;
  }

  /** Adds v3 if v1 is in the set, and otherwise v2. */
  public static void lift(Step step, boolean[] in) {
    ThreePath.lift(step, in);
  }
}
