package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/**
 * Backward Reduction 2. Where x dominates a lighter y, their edge is deleted as in Reduction 20,
 * and they become the ends of a v-shape.
 */
public final class BackwardVShapeMid2 extends BackwardVShapeMid {
  public static final int CODE = 22;

  public BackwardVShapeMid2(RuleContext context) {
    super(context);
  }

  @Override
  boolean accepts(int x, int y) {
    return graph.weight(x) > graph.weight(y);
  }

  @Override
  boolean expand(int y) {
    int x = findCover(y, y);
    if (x < 0) {
      return false;
    }
    graph.removeEdge(x, y);
    graph.addWeight(x, -graph.weight(y));
    insertVShape(CODE, x, y);
    return true;
  }

  /** As Backward Reduction 1; then x and y together become x. */
  public static void lift(Step step, boolean[] in) {
    BackwardVShapeMid1.lift(step, in);
    in[step.get(2)] &= !in[step.get(1)];
  }
}
