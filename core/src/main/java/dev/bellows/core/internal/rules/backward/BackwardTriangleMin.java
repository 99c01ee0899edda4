package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;

/** Backward Reduction 12. An edge becomes a triangle, and both ends gain the new weight. */
public final class BackwardTriangleMin extends BackwardRule {
  public static final int CODE = 32;

  public BackwardTriangleMin(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int x) {
    int y = randomNeighbor(x);
    if (y < 0) {
      return false;
    }
    addSimplicialVertex(CODE, new int[] {x, y}, 2);
    return true;
  }
}
