package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;

/** Backward Reduction 11. A vertex gets a new leaf, and gains its weight. */
public final class BackwardDegreeOneFold extends BackwardRule {
  public static final int CODE = 31;

  public BackwardDegreeOneFold(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int x) {
    addSimplicialVertex(CODE, new int[] {x}, 1);
    return true;
  }
}
