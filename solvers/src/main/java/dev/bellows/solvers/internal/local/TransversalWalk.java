package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Holds one vertex of each clique of a partition, and changes the choice at a random conflict, as
 * Rosin's ULSA does for constraint problems. A choice without conflicts meets the partition's
 * bound.
 */
final class TransversalWalk implements Walk {
  private final Incumbent incumbent;
  private final CliquePartition partition;
  private final Conflicts set;
  private final int[] chosen;
  private final long[] changedAt;
  private long steps;
  private int fewestConflicts = Integer.MAX_VALUE;
  private int bestMove;
  private int bestChange;
  private int ties;

  TransversalWalk(Incumbent incumbent, SearchGraph graph, CliquePartition partition) {
    this.incumbent = incumbent;
    this.partition = partition;
    this.set = new Conflicts(graph);
    this.chosen = new int[partition.count()];
    this.changedAt = new long[partition.count()];
    for (int clique = 0; clique < chosen.length; clique++) {
      chosen[clique] =
          Arrays.stream(partition.members, partition.starts[clique], partition.starts[clique + 1])
              .reduce((u, v) -> set.cost[v] < set.cost[u] ? v : u)
              .orElseThrow();
      set.add(chosen[clique]);
    }
  }

  @Override
  public long step(SplittableRandom random) {
    long before = set.work;
    if (set.count() < fewestConflicts) {
      fewestConflicts = set.count();
      // The first descent sets a record at each step, and none of them is of use.
      if (fewestConflicts <= 1 + partition.count() / 16) {
        incumbent.absorb(set.independentSet());
      }
    }
    if (set.count() == 0) {
      return 1 + set.work - before;
    }
    int conflict = random.nextInt(set.count());
    int one = partition.cliqueOf[set.head(conflict)];
    int other = partition.cliqueOf[set.tail(conflict)];
    int older = changedAt[one] <= changedAt[other] ? one : other;
    int younger = one ^ other ^ older;
    bestMove = -1;
    bestChange = Integer.MAX_VALUE;
    consider(older, random);
    if (bestMove < 0 || (bestChange > 0 && changedAt[younger] < steps)) {
      consider(younger, random);
    }
    steps++;
    if (bestMove >= 0) {
      int clique = partition.cliqueOf[bestMove];
      set.remove(chosen[clique]);
      set.add(bestMove);
      chosen[clique] = bestMove;
      changedAt[clique] = steps;
    }
    return set.work - before + 30 + 4L * (partition.size(one) + partition.size(other));
  }

  @Override
  public boolean outdated() {
    return incumbent.bound() < partition.bound();
  }

  private void consider(int clique, SplittableRandom random) {
    int current = chosen[clique];
    for (int i = partition.starts[clique], end = partition.starts[clique + 1]; i < end; i++) {
      int v = partition.members[i];
      // The edge to the current choice goes with it.
      int change = set.cost[v] - 1 - set.cost[current];
      if (change <= bestChange && v != current) {
        ties = change < bestChange ? 1 : ties + 1;
        if (ties == 1 || random.nextInt(ties) == 0) {
          bestMove = v;
          bestChange = change;
        }
      }
    }
  }
}
