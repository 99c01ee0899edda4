package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.SplitMix;

/** A rule that adds vertices, with random weights on the scale of the input's. */
abstract class BackwardRule extends Rule {
  /** No backward rule adds more than this many times the largest weight that it reads or draws. */
  private static final int WEIGHTS_ADDED = 16;

  private static final int MAX_EXTRA_EDGES = 3;

  final SplitMix random;
  private final long span;

  BackwardRule(RuleContext context) {
    super(context);
    random = context.random();
    double factor = context.tuning().number(Parameter.WEIGHT_FACTOR);
    span = Math.max(1, (long) (factor * (double) context.meanWeight()));
  }

  /** Applies the rule at v. Sums of the weights in N[v] and of drawn ones cannot overflow. */
  abstract boolean expand(int v);

  @Override
  public final boolean apply(int v) {
    return hasRoomFor(graph.weight(v) + graph.neighborWeight(v)) && expand(v);
  }

  /** Whether the rule can work with this weight, and with drawn ones, without overflow. */
  final boolean hasRoomFor(long weight) {
    return Math.max(weight, span) <= graph.weightHeadroom() / WEIGHTS_ADDED;
  }

  /** Whether a drawn weight can be added to so many vertices without overflow. */
  final boolean hasRoomForDraws(int vertices) {
    return span <= graph.weightHeadroom() / vertices;
  }

  /** A weight above {@code bound}, by at most the span. */
  final long weightAbove(long bound) {
    return bound + random.between(1, span);
  }

  /** A positive weight below {@code bound}, which must be at least 2. */
  final long weightBelow(long bound) {
    return random.between(1, bound - 1);
  }

  /** A neighbour of v, or -1 if it has none. */
  final int randomNeighbor(int v) {
    return graph.degree(v) == 0 ? -1 : graph.neighbor(v, random.below(graph.degree(v)));
  }

  /** Joins the removable x to a few vertices two steps from {@code near}. */
  final void addArbitraryEdges(int x, int near) {
    for (int left = random.below(MAX_EXTRA_EDGES + 1); left > 0; left--) {
      int u = randomNeighbor(randomNeighbor(near));
      if (u != x) {
        graph.addEdge(x, u);
      }
    }
  }

  /** Adds a vertex next to a clique, each member of which gains its weight. */
  final void addSimplicialVertex(int code, int[] clique, int size) {
    long weight = weightAbove(0);
    int v = graph.addVertex(weight, clique, size);
    for (int i = 0; i < size; i++) {
      graph.addWeight(clique[i], weight);
    }
    graph.addToOffset(-weight);
    record(code, v);
  }
}
