package dev.bellows.solvers.internal;

import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * An {@link IteratedSearch} that starts over once it has been stuck for half as long as it took to
 * get there. Each fresh search settles differently, and so is better in some regions.
 */
final class RestartingSearch {
  private final SearchGraph graph;
  private final SplittableRandom random;
  private IteratedSearch search;
  private int rounds;
  private int lastGainingRound;

  RestartingSearch(SearchGraph graph, BitSet start, SplittableRandom random) {
    this.graph = graph;
    this.random = random;
    this.search = new IteratedSearch(graph, start, random);
  }

  /** Searches for one round, and returns the set, which is valid until the next. */
  WorkingSet run(Budget round, long target) {
    if (rounds - lastGainingRound > lastGainingRound / 2) {
      search = new IteratedSearch(graph, new BitSet(), random);
      rounds = 0;
      lastGainingRound = 0;
    }
    long before = search.set().weight();
    search.run(round, target);
    rounds++;
    if (search.set().weight() > before) {
      lastGainingRound = rounds;
    }
    return search.set();
  }
}
