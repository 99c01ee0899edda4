package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.VShapeRule;

/**
 * What Reductions 18 and 19 share. In a v-shape x, v, y with w(x) ≤ w(v), x is only worth taking
 * together with y, so a vertex next to both needs just one of the two edges.
 */
abstract class OptionalEdgeDeletion extends VShapeRule {
  private final int code;

  OptionalEdgeDeletion(RuleContext context, int code) {
    super(context);
    this.code = code;
  }

  /** The rule's condition on the weights, where y is the heavier neighbour. */
  abstract boolean weightsFit(long x, long v, long y);

  /** Which of x and y loses its edge to the next common neighbour. */
  abstract int loser(int x, int y);

  @Override
  protected final boolean apply(int x, int v, int y) {
    if (!weightsFit(graph.weight(x), graph.weight(v), graph.weight(y))) {
      return false;
    }
    long before = graph.edgeCount();
    int sparser = graph.degree(x) <= graph.degree(y) ? x : y;
    for (int i = graph.degree(sparser) - 1; i >= 0; i--) {
      int u = graph.neighbor(sparser, i);
      if (u != v && graph.adjacent(u, sparser == x ? y : x)) {
        graph.removeEdge(u, loser(x, y));
      }
    }
    if (graph.edgeCount() == before) {
      return false;
    }
    record(code, v, x, y);
    return true;
  }
}
