package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Reduction 13. A path v1 … v5 whose weights rise from v3 to both ends loses v2 and v4. */
public final class FourPath extends ChainRule {
  public static final int CODE = 13;

  public FourPath(RuleContext context) {
    super(context);
  }

  @Override
  boolean applyToChain(int v1, int v2, int v3, int v4) {
    if (graph.degree(v4) != 2) {
      return false;
    }
    int v5 = graph.otherNeighbor(v4, v3);
    long w2 = graph.weight(v2);
    long w3 = graph.weight(v3);
    long w4 = graph.weight(v4);
    if (v5 == v1 || w3 > w4 || w4 > graph.weight(v5)) {
      return false;
    }
    record(CODE, v1, v2, v3, v4, v5);
    graph.removeVertex(v2);
    graph.removeVertex(v4);
    graph.addEdge(v3, v1);
    graph.addEdge(v3, v5);
    graph.addWeight(v1, w3 - w2);
    graph.addWeight(v5, w3 - w4);
    graph.addToOffset(w2 + w4 - w3);
    return true;
  }

  /** Fills the inside of the path as well as its ends allow. */
  public static void lift(Step step, boolean[] in) {
    boolean first = in[step.get(0)];
    boolean last = in[step.get(4)];
    in[step.get(1)] = !first;
    in[step.get(2)] = first && last;
    in[step.get(3)] = !last;
  }
}
