package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * If the neighbours of v, but for one vertex u, form a clique C in which nothing is heavier than v,
 * some optimum holds v or u. So v goes, and the vertices of C come to stand for themselves with u.
 */
public final class Funnel extends NeighborhoodRule {
  public static final int CODE = 42;

  private final long[] missed = Subgraph.newSet();
  private final IntArrayList rest = new IntArrayList();
  private final IntArrayList common = new IntArrayList();

  public Funnel(RuleContext context) {
    super(context);
  }

  @Override
  boolean apply(int v, Subgraph around) {
    int u = findOutlet(graph.weight(v), around);
    if (u < 0 || graph.degree(around.vertex(u)) > Subgraph.CAPACITY) {
      return false;
    }
    rest.clear();
    common.clear();
    for (int x = 0; x < around.size(); x++) {
      if (x != u) {
        (Subgraph.contains(around.row(u), x) ? common : rest).add(around.vertex(x));
      }
    }
    fold(v, around.vertex(u));
    return true;
  }

  /** The member u that the rule needs, or -1. */
  private int findOutlet(long weight, Subgraph around) {
    if (around.size() < 2 || around.weight(1) > weight) {
      return -1;
    }
    if (around.weight(0) > weight) {
      return isCliqueWithout(0, around) ? 0 : -1;
    }
    // u is an end of every missing edge, so the first missing edge leaves two candidates.
    for (int x = 0; x < around.size(); x++) {
      around.subtract(all, around.row(x), missed);
      int y = around.first(missed);
      if (y >= 0) {
        return isCliqueWithout(x, around) ? x : isCliqueWithout(y, around) ? y : -1;
      }
    }
    return 0;
  }

  private boolean isCliqueWithout(int u, Subgraph around) {
    for (int x = 0; x < around.size(); x++) {
      if (x != u) {
        around.subtract(all, around.row(x), missed);
        if (around.count(missed) > (Subgraph.contains(missed, u) ? 1 : 0)) {
          return false;
        }
      }
    }
    return true;
  }

  private void fold(int v, int u) {
    graph.stepVertex(v);
    graph.stepVertex(u);
    rest.forEach(graph::stepVertex);
    record(CODE);
    long weight = graph.weight(v);
    long surplus = graph.weight(u) - weight;
    graph.addToOffset(weight);
    graph.removeVertex(v);
    common.forEach(graph::removeVertex);
    for (int i = 0; i < rest.size(); i++) {
      int x = rest.getInt(i);
      graph.addWeight(x, Math.min(surplus, 0));
      if (graph.alive(x)) {
        joinToNeighborsOf(x, u);
      }
    }
    graph.addWeight(u, -weight);
  }

  /** Adds u if it or any of the rest of C is in the set, and otherwise v. */
  public static void lift(Step step, boolean[] in) {
    boolean any = step.anyIn(1, in);
    in[step.get(0)] = !any;
    in[step.get(1)] = any;
  }
}
