package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Reduction 18. Where v-shape max applies, either edge to a common neighbour can go. */
public final class OptionalEdgeDeletion1 extends OptionalEdgeDeletion {
  public static final int CODE = 18;

  public OptionalEdgeDeletion1(RuleContext context) {
    super(context, CODE);
  }

  @Override
  boolean weightsFit(long x, long v, long y) {
    return y <= v && v < x + y;
  }

  @Override
  int loser(int x, int y) {
    return context.random().chance(0.5) ? x : y;
  }

  /** Replaces x or y by v, if it is in the set without the other. */
  public static void lift(Step step, boolean[] in) {
    if (in[step.get(1)] != in[step.get(2)]) {
      step.setAll(1, in, false);
      in[step.get(0)] = true;
    }
  }
}
