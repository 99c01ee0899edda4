package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.SplittableRandom;

/**
 * The walk of NuMVC (Cai, Su, Luo and Sattar), for equal weights. It holds one vertex more than the
 * best independent set, adds the vertex of least cost, and removes an end of a random conflict.
 */
final class PenaltyWalk implements Walk {
  /** A step looks at every vertex. */
  static final int MOST_VERTICES = 4096;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final Conflicts set;
  private final long[] movedAt;
  private long steps;
  private int lastRemoved = -1;

  PenaltyWalk(Incumbent incumbent, SearchGraph graph) {
    this.incumbent = incumbent;
    this.graph = graph;
    this.set = new Conflicts(graph);
    this.movedAt = new long[graph.vertexCount];
    incumbent.vertices().stream().forEach(set::add);
  }

  @Override
  public long step(SplittableRandom random) {
    steps++;
    long before = set.work;
    boolean independent = set.count() == 0;
    if (independent) {
      incumbent.absorb(set.independentSet());
    }
    int added = cheapest();
    if (added >= 0) {
      set.add(added);
      movedAt[added] = steps;
    }
    lastRemoved = -1;
    if (added >= 0 && !independent) {
      int conflict = random.nextInt(set.count());
      lastRemoved = worse(set.head(conflict), set.tail(conflict), added);
      set.remove(lastRemoved);
      movedAt[lastRemoved] = steps;
      set.raise(graph.vertexCount / 2.0);
    }
    return set.work - before + 2L * graph.vertexCount;
  }

  private int cheapest() {
    int best = -1;
    int least = Integer.MAX_VALUE;
    for (int v = 0; v < graph.vertexCount; v++) {
      if (set.cost[v] <= least
          && !set.in[v]
          && v != lastRemoved
          && (set.cost[v] < least || movedAt[v] < movedAt[best])) {
        best = v;
        least = set.cost[v];
      }
    }
    return best;
  }

  /** The costlier or else the older end, but never the one that has only just come. */
  private int worse(int u, int v, int added) {
    if (u == added || v == added) {
      return u ^ v ^ added;
    }
    return set.cost[u] > set.cost[v] || (set.cost[u] == set.cost[v] && movedAt[u] < movedAt[v])
        ? u
        : v;
  }
}
