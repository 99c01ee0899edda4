package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.ExactSearch;
import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.rules.RuleContext;

/**
 * For non-adjacent u and v: if w(u) + w(v) ≥ α(N(u) ∪ N(v)) and w(u) ≥ α(N(u) \ N(v)), then u is
 * included.
 */
public final class HeavyPair extends NeighborhoodRule {
  private final long[] own = Subgraph.newSet();
  private final long[] both = Subgraph.newSet();
  private final VertexSet partners = new VertexSet();
  private final VertexSet union = new VertexSet();

  public HeavyPair(RuleContext context) {
    super(context);
  }

  @Override
  boolean apply(int u, Subgraph around) {
    if (around.size() > ExactSearch.MAX_VERTICES / 2) {
      return false;
    }
    long greedy = collectPartners(u, around);
    for (int i = 0; i < partners.size(); i++) {
      int v = partners.get(i);
      if (v != u
          && around.indexOf(v) < 0
          && graph.weight(u) + graph.weight(v) >= greedy
          && around.size() + graph.degree(v) <= ExactSearch.MAX_VERTICES
          && isHeavyPair(u, v, around)) {
        include(u);
        return true;
      }
    }
    return false;
  }

  /**
   * Builds a greedy independent set in N(u), and returns its weight. A partner must be next to one
   * of the first vertices that together outweigh u.
   */
  private long collectPartners(int u, Subgraph around) {
    partners.clear();
    around.fill(own);
    long weight = 0;
    for (int x = around.first(own); x >= 0; x = around.first(own)) {
      int vertex = around.vertex(x);
      if (weight <= graph.weight(u) && graph.degree(vertex) <= Subgraph.CAPACITY) {
        partners.addAll(graph.neighbors(vertex), graph.degree(vertex));
      }
      weight += around.weight(x);
      around.subtract(own, around.row(x), own);
    }
    return weight;
  }

  private boolean isHeavyPair(int u, int v, Subgraph around) {
    around.neighborsOf(v, own);
    around.subtract(all, own, own);
    if (!context.neighborhoodSearch().provesAtMost(own, graph.weight(u))) {
      return false;
    }
    union.clear();
    union.addAll(graph.neighbors(u), graph.degree(u));
    union.addAll(graph.neighbors(v), graph.degree(v));
    context.region(union.elements(), union.size()).fill(both);
    return context.regionSearch().provesAtMost(both, graph.weight(u) + graph.weight(v));
  }
}
