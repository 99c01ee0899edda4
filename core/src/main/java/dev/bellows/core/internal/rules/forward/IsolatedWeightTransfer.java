package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/**
 * Reduction 15. A vertex v whose neighbours form a clique is removed, and each neighbour pays w(v).
 * At degree 2 this is the triangle rule.
 */
public final class IsolatedWeightTransfer extends Rule {
  public static final int CODE = 15;

  public IsolatedWeightTransfer(RuleContext context) {
    super(context);
  }

  @Override
  public boolean apply(int v) {
    if (!isSimplicial(v)) {
      return false;
    }
    graph.stepVertex(v);
    recordNeighbors(v);
    record(CODE);
    int[] neighbors = graph.neighbors(v);
    int degree = graph.degree(v);
    long weight = graph.weight(v);
    graph.removeVertex(v);
    for (int i = degree - 1; i >= 0; i--) {
      graph.addWeight(neighbors[i], -weight);
    }
    graph.addToOffset(weight);
    return true;
  }

  private boolean isSimplicial(int v) {
    for (int i = 0; i < graph.degree(v); i++) {
      if (graph.degree(graph.neighbor(v, i)) < graph.degree(v)) {
        return false;
      }
    }
    for (int i = 1; i < graph.degree(v); i++) {
      if (!graph.covers(graph.neighbor(v, i), v)) {
        return false;
      }
    }
    return true;
  }

  /** Adds v unless one of its neighbours is in the set. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(0)] = !step.anyIn(1, in);
  }
}
