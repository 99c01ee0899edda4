package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.Arrays;
import java.util.SplittableRandom;

/** Finds cliques of which a {@link Relaxation} takes more than one vertex. */
final class CliqueCuts implements Cuts {
  private static final double LEAST_VIOLATION = 0.01;

  private final SearchGraph graph;
  private final Relaxation relaxation;

  /** The clique being grown, followed by the candidates that are adjacent to all of it. */
  private final int[] members;

  CliqueCuts(SearchGraph graph, Relaxation relaxation) {
    this.graph = graph;
    this.relaxation = relaxation;
    this.members = new int[graph.vertexCount];
  }

  /** Grows a maximal clique from v and a random neighbour, the highest values first. */
  @Override
  public long separate(int v, boolean always, SplittableRandom random) {
    double[] values = relaxation.values;
    if (values[v] < LEAST_VIOLATION && !always) {
      return 1;
    }
    long work = 50;
    members[0] = v;
    int end = 1 + graph.degree(v);
    System.arraycopy(graph.targets, graph.offsets[v], members, 1, end - 1);
    double sum = values[v];
    for (int size = 1; size < end; size++) {
      work += 4L * (end - size);
      int best = size;
      double highest = -1;
      for (int i = size; i < end; i++) {
        double score = size == 1 ? values[members[i]] * random.nextDouble() : values[members[i]];
        if (score > highest) {
          best = i;
          highest = score;
        }
      }
      if (highest == 0 && sum <= 1 + LEAST_VIOLATION && !always) {
        return work;
      }
      int u = members[best];
      System.arraycopy(members, size, members, size + 1, best - size);
      members[size] = u;
      sum += values[u];
      work += 20 + 3L * Math.min(graph.degree(u), 8 * (end - size));
      end = graph.keepNeighbors(u, members, size + 1, end);
    }
    if (always || sum > 1 + LEAST_VIOLATION) {
      relaxation.rows.add(Arrays.copyOf(members, end), 1);
    }
    return work;
  }
}
