package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.rules.RuleContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A neighbour u of v is removed if w(u) + α(N(v) \ N[u]) ≤ w(v). */
public final class ExactSingleEdge extends NeighborhoodRule {
  private final long[] candidates = Subgraph.newSet();
  private final long[] rest = Subgraph.newSet();
  private final IntArrayList removable = new IntArrayList();

  public ExactSingleEdge(RuleContext context) {
    super(context);
  }

  @Override
  boolean apply(int v, Subgraph around) {
    long weight = graph.weight(v);
    around.fill(candidates);
    // Whatever is not next to so heavy a neighbour outweighs v together with it.
    for (int x = 0; x < around.size() && around.weight(x) > weight; x++) {
      around.intersect(candidates, around.row(x), candidates);
      candidates[x >>> 6] &= ~(1L << x);
      if (around.first(candidates) < 0) {
        return false;
      }
    }
    removable.clear();
    for (int u = around.poll(candidates); u >= 0; u = around.poll(candidates)) {
      around.subtract(all, around.row(u), rest);
      if (context.neighborhoodSearch().provesAtMost(rest, weight - around.weight(u))) {
        removable.add(around.vertex(u));
      }
    }
    if (removable.isEmpty()) {
      return false;
    }
    removable.forEach(u -> explainExchange(u, v));
    removable.forEach(graph::removeVertex);
    return true;
  }
}
