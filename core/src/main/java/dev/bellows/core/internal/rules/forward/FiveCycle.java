package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Reduction 14. A 5-cycle in which only v1 and v4 have further neighbours loses v2 and v3. */
public final class FiveCycle extends ChainRule {
  public static final int CODE = 14;

  public FiveCycle(RuleContext context) {
    super(context);
  }

  @Override
  boolean applyToChain(int v1, int v2, int v3, int v4) {
    long w2 = graph.weight(v2);
    long w3 = graph.weight(v3);
    if (graph.degree(v1) < 3 || graph.degree(v4) < 3 || w3 > graph.weight(v4)) {
      return false;
    }
    int v5 = closingVertex(v1, v4);
    if (v5 < 0) {
      return false;
    }
    record(CODE, v1, v2, v3, v4, v5);
    graph.removeVertex(v2);
    graph.removeVertex(v3);
    graph.addWeight(v1, -w2);
    graph.addWeight(v4, -w3);
    graph.addWeight(v5, -w3);
    graph.addToOffset(w2 + w3);
    return true;
  }

  private int closingVertex(int v1, int v4) {
    int from = graph.degree(v1) < graph.degree(v4) ? v1 : v4;
    int to = from == v1 ? v4 : v1;
    for (int i = 0; i < graph.degree(from); i++) {
      int v5 = graph.neighbor(from, i);
      if (graph.degree(v5) == 2
          && graph.otherNeighbor(v5, from) == to
          && graph.weight(v4) <= graph.weight(v5)) {
        return v5;
      }
    }
    return -1;
  }

  /** Adds v5 if neither v1 nor v4 is in the set, and whichever of v2 and v3 fits. */
  public static void lift(Step step, boolean[] in) {
    boolean v1 = in[step.get(0)];
    boolean v4 = in[step.get(3)];
    in[step.get(1)] = !v1;
    in[step.get(2)] = v1 && !v4;
    in[step.get(4)] = !v1 && !v4;
  }
}
