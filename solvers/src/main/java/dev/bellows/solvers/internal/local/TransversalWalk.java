package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.SplittableRandom;

/**
 * Holds one vertex of each clique of a partition, and changes the choice at a random conflict, as
 * Rosin's ULSA does for constraint problems. A choice without conflicts meets the partition's
 * bound.
 */
final class TransversalWalk {
  private static final long WORK_PER_STEP = 70;

  private final Incumbent incumbent;
  private final CliquePartition partition;
  private final Transversal set;

  /** By word, the step in which it got its choice. */
  private final long[] changedAt;

  private long steps;
  private int fewestConflicts = Integer.MAX_VALUE;

  /** The best moves: from the choice in one word to any of some members of a word. */
  private int from;

  private int to;
  private long members;
  private int bestChange;
  private int ties;

  TransversalWalk(Incumbent incumbent, SearchGraph graph, CliquePartition partition) {
    this.incumbent = incumbent;
    this.partition = partition;
    set = new Transversal(graph, partition);
    changedAt = new long[set.chosen.length];
    for (int clique = 0; clique < partition.count(); clique++) {
      set.leastBlocked(set.words[clique]);
      set.choose(set.words[clique], Long.numberOfTrailingZeros(set.found));
    }
  }

  /** Takes one step, gives the incumbent any set that is worth a look, and returns the work. */
  long step(SplittableRandom random) {
    long before = set.work;
    if (set.conflicts() < fewestConflicts) {
      fewestConflicts = set.conflicts();
      // The first descent sets a record at each step, and none of them is of use.
      if (fewestConflicts <= 1 + partition.count() / 16) {
        incumbent.absorb(set.independentSet());
      }
    }
    if (set.conflicts() > 0) {
      repair(below(set.conflicts(), random), random);
    }
    return set.work - before + WORK_PER_STEP;
  }

  /** Returns whether its partition is known to allow no choice without conflicts. */
  boolean outdated() {
    return incumbent.bound() < partition.bound();
  }

  private void repair(int conflict, SplittableRandom random) {
    int one = set.head(conflict);
    int other = set.tail(conflict);
    int older = changedAt[one] <= changedAt[other] ? one : other;
    int younger = one ^ other ^ older;
    bestChange = Integer.MAX_VALUE;
    consider(older, random);
    if (bestChange == Integer.MAX_VALUE || (bestChange > 0 && changedAt[younger] < steps)) {
      consider(younger, random);
    }
    steps++;
    if (bestChange < Integer.MAX_VALUE) {
      for (int skip = below(Long.bitCount(members), random); skip > 0; skip--) {
        members &= members - 1;
      }
      if (from != to) {
        set.choose(from, Transversal.NONE);
      }
      set.choose(to, Long.numberOfTrailingZeros(members));
      changedAt[to] = steps;
    }
  }

  /** Looks at the moves from the choice in a word to the rest of its clique. */
  private void consider(int current, SplittableRandom random) {
    int clique = set.clique(current);
    for (int word = set.words[clique]; word < set.words[clique + 1]; word++) {
      int change = set.leastBlocked(word) - set.conflictsAt(current);
      int moves = Long.bitCount(set.found);
      if (change <= bestChange && moves > 0) {
        ties = change < bestChange ? moves : ties + moves;
        if (ties == moves || below(ties, random) < moves) {
          from = current;
          to = word;
          members = set.found;
          bestChange = change;
        }
      }
    }
  }

  /** This spares the division of {@link SplittableRandom#nextInt(int)}. */
  private static int below(int bound, SplittableRandom random) {
    return (int) ((Integer.toUnsignedLong(random.nextInt()) * bound) >>> 32);
  }
}
