package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.RuleContext;

/**
 * What Backward Reductions 1 and 2 share: the search for x, and the v-shape put between x and y.
 */
abstract class BackwardVShapeMid extends BackwardRule {
  private final double keepProbability;

  BackwardVShapeMid(RuleContext context) {
    super(context);
    keepProbability = context.tuning().number(Parameter.KEEP_OPTIONAL_EDGE);
  }

  /** The rule's conditions on x and y, besides N(y) ⊆ N[x]. */
  abstract boolean accepts(int x, int y);

  /** A random x next to {@code pivot} with N(y) ⊆ N[x] that the rule accepts, or -1. */
  final int findCover(int y, int pivot) {
    int degree = graph.degree(pivot);
    int start = random.below(degree);
    for (int i = 0; i < degree; i++) {
      int x = graph.neighbor(pivot, (start + i) % degree);
      if (x != y && graph.covers(x, y) && accepts(x, y) && hasRoomFor(graph.weight(x))) {
        return x;
      }
    }
    return -1;
  }

  /** Adds v between the non-adjacent x and y, after which x needs no edge that y has too. */
  final void insertVShape(int code, int x, int y) {
    for (int i = 0; i < graph.degree(y); i++) {
      if (!random.chance(keepProbability)) {
        graph.removeEdge(x, graph.neighbor(y, i));
      }
    }
    long weight = weightAbove(graph.weight(x));
    int v = graph.addVertex(weight, x, y);
    graph.addWeight(y, weight);
    graph.addToOffset(-weight);
    record(code, v, x, y);
  }
}
