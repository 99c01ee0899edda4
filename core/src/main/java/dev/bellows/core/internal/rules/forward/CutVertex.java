package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.ExactSearch;
import dev.bellows.core.internal.graph.SmallCuts;
import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.rules.GlobalRule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * A small component C of G - v is solved twice, with v and without. It is then removed, and v pays
 * what C loses by it.
 */
public final class CutVertex extends GlobalRule {
  public static final int CODE = 48;

  private final long[] all = Subgraph.newSet();
  private final long[] free = Subgraph.newSet();
  private final VertexSet component = new VertexSet();
  private final IntArrayList bestWithout = new IntArrayList();
  private final IntArrayList bestWith = new IntArrayList();

  public CutVertex(RuleContext context) {
    super(context);
  }

  @Override
  protected boolean applyEverywhere() {
    int before = graph.vertexCount();
    graph.chargePass();
    IntArrayList cuts = SmallCuts.find(graph, ExactSearch.MAX_VERTICES);
    for (int i = 0; i < cuts.size() && !context.stopped(); i += 2) {
      int v = cuts.getInt(i);
      int inside = cuts.getInt(i + 1);
      if (graph.alive(v) && graph.alive(inside) && collectComponent(inside, v)) {
        fold(v);
      }
    }
    return graph.vertexCount() < before;
  }

  private boolean collectComponent(int start, int cutVertex) {
    component.clear();
    component.add(start);
    for (int next = 0; next < component.size(); next++) {
      int x = component.get(next);
      for (int i = 0; i < graph.degree(x); i++) {
        if (graph.neighbor(x, i) != cutVertex) {
          component.add(graph.neighbor(x, i));
        }
      }
      if (component.size() > ExactSearch.MAX_VERTICES) {
        return false;
      }
    }
    return true;
  }

  private void fold(int v) {
    Subgraph region = context.region(component.elements(), component.size());
    region.fill(all);
    region.neighborsOf(v, free);
    region.subtract(all, free, free);
    long without = context.regionSearch().solve(all, bestWithout);
    long with = context.regionSearch().solve(free, bestWith);
    if (without < 0 || with < 0) {
      return;
    }
    graph.stepVertex(v);
    bestWith.forEach(graph::stepVertex);
    graph.stepSeparator();
    bestWithout.forEach(graph::stepVertex);
    record(CODE);
    for (int i = 0; i < component.size(); i++) {
      graph.removeVertex(component.get(i));
    }
    graph.addWeight(v, with - without);
    graph.addToOffset(without);
    graph.endRule();
  }

  /** Adds the best set of the component that goes with the choice made for v. */
  public static void lift(Step step, boolean[] in) {
    step.setAll(in[step.get(0)] ? 1 : step.groupEnd(1) + 1, in, true);
  }
}
