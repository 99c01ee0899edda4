package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.RuleId;

/** Backward Reduction 11. A vertex gets a new leaf, and gains its weight. */
public final class BackwardDegreeOneFold extends BackwardRule {
  public BackwardDegreeOneFold(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int x) {
    addSimplicialVertex(RuleId.BACKWARD_DEGREE_ONE_FOLD, new int[] {x}, 1);
    return true;
  }
}
