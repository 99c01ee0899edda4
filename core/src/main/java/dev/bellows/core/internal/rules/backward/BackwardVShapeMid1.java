package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Backward Reduction 1. Non-adjacent x and y with N(y) ⊆ N(x) become the ends of a v-shape. */
public final class BackwardVShapeMid1 extends BackwardVShapeMid {
  public static final int CODE = 21;

  public BackwardVShapeMid1(RuleContext context) {
    super(context);
  }

  @Override
  boolean accepts(int x, int y) {
    return !graph.adjacent(x, y);
  }

  @Override
  boolean expand(int y) {
    int x = graph.degree(y) == 0 ? -1 : findCover(y, randomNeighbor(y));
    if (x < 0) {
      return false;
    }
    insertVShape(CODE, x, y);
    return true;
  }

  /** Drops v, and x unless y is in the set. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(0)] = false;
    in[step.get(1)] &= in[step.get(2)];
  }
}
