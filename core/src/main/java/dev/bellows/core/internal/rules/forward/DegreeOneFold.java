package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Reduction 8. A leaf v that is lighter than its neighbour u is folded into u. */
public final class DegreeOneFold extends Rule {
  public static final int CODE = 8;

  /** From this degree on, finding the other leaves is cheaper than a weight update for each. */
  private static final int HUB_DEGREE = 32;

  public DegreeOneFold(RuleContext context) {
    super(context);
  }

  @Override
  public boolean apply(int v) {
    if (graph.degree(v) != 1 || graph.weight(v) >= graph.neighborWeight(v)) {
      return false;
    }
    int u = graph.neighbor(v, 0);
    long folded = fold(v, u);
    for (int i = graph.degree(u) >= HUB_DEGREE ? graph.degree(u) - 1 : -1; i >= 0; i--) {
      int leaf = graph.neighbor(u, i);
      if (graph.degree(leaf) == 1 && folded < graph.weight(u)) {
        // The leaf that uses up the weight of u removes it, and is then included whole.
        folded += fold(leaf, u);
      }
    }
    graph.addWeight(u, -folded);
    return true;
  }

  private long fold(int v, int u) {
    long weight = graph.weight(v);
    if (proof != null) {
      proof.charge(weight, v, u);
    }
    record(CODE, v, u);
    graph.addToOffset(weight);
    graph.removeVertex(v);
    return weight;
  }

  /** Adds v unless u is in the set. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(0)] = !in[step.get(1)];
  }
}
