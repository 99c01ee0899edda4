package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.RuleId;

/** Backward Reduction 12. An edge becomes a triangle, and both ends gain the new weight. */
public final class BackwardTriangleMin extends BackwardRule {
  public BackwardTriangleMin(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int x) {
    int y = randomNeighbor(x);
    if (y < 0) {
      return false;
    }
    addSimplicialVertex(RuleId.BACKWARD_TRIANGLE_MIN, new int[] {x, y}, 2);
    return true;
  }
}
