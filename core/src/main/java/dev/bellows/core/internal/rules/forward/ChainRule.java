package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;

/**
 * A rule on a chain v1, v2, v3, v4 of distinct vertices, where v2 and v3 have degree 2 and w(v3) ≤
 * w(v2) ≤ w(v1). It is tried with the given vertex as v2 and as v3.
 */
abstract class ChainRule extends Rule {
  ChainRule(RuleContext context) {
    super(context);
  }

  /** Tests the rule's further conditions on a chain, and applies it if they hold. */
  abstract boolean applyToChain(int v1, int v2, int v3, int v4);

  @Override
  public final boolean apply(int v) {
    if (graph.degree(v) != 2) {
      return false;
    }
    for (int i = 0; i < 2; i++) {
      int u = graph.neighbor(v, i);
      if (graph.degree(u) == 2 && (tryChain(v, u) || tryChain(u, v))) {
        return true;
      }
    }
    return false;
  }

  private boolean tryChain(int v2, int v3) {
    int v1 = graph.otherNeighbor(v2, v3);
    int v4 = graph.otherNeighbor(v3, v2);
    return v1 != v4
        && graph.weight(v3) <= graph.weight(v2)
        && graph.weight(v2) <= graph.weight(v1)
        && applyToChain(v1, v2, v3, v4);
  }

  /** Removes v2 and v3, so that v1 stands for taking v1 and v3 instead of v2. */
  final void foldIntoFirst(int code, int v1, int v2, int v3) {
    record(code, v1, v2, v3);
    long change = graph.weight(v3) - graph.weight(v2);
    graph.addToOffset(graph.weight(v2));
    graph.removeVertex(v2);
    graph.removeVertex(v3);
    graph.addWeight(v1, change);
  }
}
