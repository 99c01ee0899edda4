package dev.bellows.core.internal.rules;

import dev.bellows.core.internal.graph.Cost;

/** A rule on a pair of non-adjacent vertices u and v with N(v) ⊆ N(u). */
public abstract class CoverRule extends Rule {
  private final int maxDegree;

  protected CoverRule(RuleContext context) {
    super(context);
    maxDegree = context.tuning().integer(Parameter.MAX_DEGREE);
  }

  /** The rule's further conditions. They are tested before the cover, so they should be cheap. */
  protected abstract boolean accepts(int u, int v);

  protected abstract void change(int u, int v);

  @Override
  public final boolean apply(int v) {
    int pivot = sparsestNeighbor(v);
    if (pivot < 0 || graph.degree(pivot) > maxDegree) {
      return false;
    }
    graph.charge(Cost.ENTRY, graph.degree(pivot));
    for (int i = 0; i < graph.degree(pivot); i++) {
      int u = graph.neighbor(pivot, i);
      if (graph.neighborWeight(u) >= graph.neighborWeight(v)
          && u != v
          && accepts(u, v)
          && graph.covers(u, v)
          && !graph.adjacent(u, v)) {
        change(u, v);
        return true;
      }
    }
    return false;
  }

  /** Any u is next to all of N(v), so the shortest of those lists holds every candidate. */
  private int sparsestNeighbor(int v) {
    int best = -1;
    for (int i = 0; i < graph.degree(v); i++) {
      int x = graph.neighbor(v, i);
      if (best < 0 || graph.degree(x) < graph.degree(best)) {
        best = x;
      }
    }
    return best;
  }
}
