package dev.bellows.core.internal.rules.confining;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.rules.RuleContext;

/** Reduction 6. Every open neighbour of a child is a satellite, and only a lone one is followed. */
public final class Unconfined extends ConfiningRule {
  public Unconfined(RuleContext context) {
    super(context, 1, 0);
  }

  @Override
  int findSatellites(int child, long slack, int limit) {
    int count = 0;
    for (int i = 0; i < graph.degree(child); i++) {
      int u = graph.neighbor(child, i);
      if (supposition.openWeight(u) > 0) {
        if (count == limit) {
          graph.charge(Cost.ENTRY, i);
          return -1;
        }
        satellites[count++] = u;
      }
    }
    return count;
  }
}
