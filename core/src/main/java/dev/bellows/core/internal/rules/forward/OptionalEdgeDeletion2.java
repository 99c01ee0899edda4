package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Reduction 19. Where v-shape mid applies, the lighter x loses its edges to common neighbours. */
public final class OptionalEdgeDeletion2 extends OptionalEdgeDeletion {
  public static final int CODE = 19;

  public OptionalEdgeDeletion2(RuleContext context) {
    super(context, CODE);
  }

  @Override
  boolean weightsFit(long x, long v, long y) {
    return x <= v && v < y;
  }

  @Override
  int loser(int x, int y) {
    return x;
  }

  /** Replaces x by v, if it is in the set without y. */
  public static void lift(Step step, boolean[] in) {
    if (in[step.get(1)] && !in[step.get(2)]) {
      in[step.get(1)] = false;
      in[step.get(0)] = true;
    }
  }
}
