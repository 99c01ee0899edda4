package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Reduction 5. If w(u) + w(v) ≥ w(N(v)) for an edge uv, their common neighbours are removed. */
public final class ExtendedSingleEdge extends Rule {
  private final IntArrayList common = new IntArrayList();

  public ExtendedSingleEdge(RuleContext context) {
    super(context);
  }

  @Override
  public boolean apply(int v) {
    long missing = graph.neighborWeight(v) - graph.weight(v);
    for (int i = 0; i < graph.degree(v); i++) {
      int u = graph.neighbor(v, i);
      if (graph.weight(u) >= missing && removeCommonNeighbors(u, v)) {
        return true;
      }
    }
    return false;
  }

  private boolean removeCommonNeighbors(int u, int v) {
    int sparser = graph.degree(u) <= graph.degree(v) ? u : v;
    common.clear();
    for (int i = 0; i < graph.degree(sparser); i++) {
      if (graph.adjacent(sparser == u ? v : u, graph.neighbor(sparser, i))) {
        common.add(graph.neighbor(sparser, i));
      }
    }
    common.forEach(x -> explainExchange(x, v));
    graph.removeVertices(common.elements(), common.size());
    return !common.isEmpty();
  }
}
