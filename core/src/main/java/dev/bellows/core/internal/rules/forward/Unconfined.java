package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.settings.Parameter;

/**
 * Reduction 6. Supposes that every optimum holds v, and grows the set S of vertices that they must
 * then all hold. If some neighbour could replace its part of S at no loss, v is removed.
 */
public final class Unconfined extends Rule {
  /** Keeps one check from walking the whole graph. */
  private static final int MAX_SET_SIZE = 32;

  private static final int NO_SATELLITE = -1;
  private static final int CONTRADICTION = -2;

  private final VertexSet set = new VertexSet();
  private final VertexSet border = new VertexSet();
  private final int maxDegree;

  /** w(S ∩ N(u)) for each u in the border N(S). */
  private long[] weightInSet = {};

  public Unconfined(RuleContext context) {
    super(context);
    maxDegree = context.settings().integer(Parameter.MAX_DEGREE);
  }

  @Override
  public boolean apply(int v) {
    if (weightInSet.length < graph.idLimit()) {
      weightInSet = new long[graph.capacity()];
    }
    set.clear();
    border.clear();
    int next = v;
    while (next >= 0 && set.size() < MAX_SET_SIZE && graph.degree(next) <= maxDegree) {
      addToSet(next);
      next = findSatellite();
    }
    if (next != CONTRADICTION) {
      return false;
    }
    graph.removeVertex(v);
    return true;
  }

  private void addToSet(int v) {
    set.add(v);
    for (int i = 0; i < graph.degree(v); i++) {
      int u = graph.neighbor(v, i);
      weightInSet[u] = (border.add(u) ? 0 : weightInSet[u]) + graph.weight(v);
    }
  }

  private int findSatellite() {
    int satellite = NO_SATELLITE;
    for (int i = 0; i < border.size(); i++) {
      int child = border.get(i);
      if (graph.weight(child) >= weightInSet[child]) {
        int found = satelliteOf(child, graph.weight(child) - weightInSet[child]);
        if (found == CONTRADICTION) {
          return found;
        }
        satellite = Math.max(satellite, found);
      }
    }
    return satellite;
  }

  /**
   * An optimum must hold more than {@code slack} of the child's neighbours outside N[S], or the
   * child could be swapped in. The thesis only counts those neighbours; weighing them finds more.
   */
  private int satelliteOf(int child, long slack) {
    int heaviest = -1;
    long heaviestWeight = 0;
    long others = 0;
    int[] neighbors = graph.neighbors(child);
    for (int i = 0, end = graph.degree(child); i < end; i++) {
      int u = neighbors[i];
      if (!border.contains(u) && !set.contains(u)) {
        others += Math.min(heaviestWeight, graph.weight(u));
        if (others > slack) {
          return NO_SATELLITE;
        }
        if (graph.weight(u) > heaviestWeight) {
          heaviest = u;
          heaviestWeight = graph.weight(u);
        }
      }
    }
    return others + heaviestWeight <= slack ? CONTRADICTION : heaviest;
  }
}
