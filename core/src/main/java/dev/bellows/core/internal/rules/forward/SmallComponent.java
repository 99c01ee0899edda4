package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.ExactSearch;
import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.rules.GlobalRule;
import dev.bellows.core.internal.rules.RuleContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** A component of at most {@link ExactSearch#MAX_VERTICES} vertices is solved and included. */
public final class SmallComponent extends GlobalRule {
  private final long[] all = Subgraph.newSet();
  private final IntArrayList component = new IntArrayList();
  private final IntArrayList best = new IntArrayList();

  public SmallComponent(RuleContext context) {
    super(context);
  }

  @Override
  protected boolean applyEverywhere() {
    int before = graph.vertexCount();
    graph.chargePass();
    boolean[] seen = new boolean[graph.idLimit()];
    for (int v = 0; v < seen.length; v++) {
      if (graph.alive(v) && !seen[v]) {
        collectComponent(v, seen);
        if (component.size() <= ExactSearch.MAX_VERTICES && !context.stopped()) {
          solveComponent();
        }
      }
    }
    return graph.vertexCount() < before;
  }

  private void collectComponent(int start, boolean[] seen) {
    component.clear();
    component.add(start);
    seen[start] = true;
    for (int next = 0; next < component.size(); next++) {
      int v = component.getInt(next);
      for (int i = 0; i < graph.degree(v); i++) {
        int u = graph.neighbor(v, i);
        if (!seen[u]) {
          seen[u] = true;
          component.add(u);
        }
      }
    }
  }

  private void solveComponent() {
    context.region(component.elements(), component.size()).fill(all);
    if (context.regionSearch().solve(all, best) >= 0) {
      // An optimum is maximal, so including it removes the whole component.
      best.forEach(this::include);
      graph.endRule();
    }
  }
}
