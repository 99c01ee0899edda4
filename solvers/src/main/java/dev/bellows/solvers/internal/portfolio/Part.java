package dev.bellows.solvers.internal.portfolio;

import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.local.Neighborhoods;
import dev.bellows.solvers.internal.local.Population;
import dev.bellows.solvers.internal.local.Resolving;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Incumbent;
import java.time.Duration;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/** A component, or a bundle of tiny ones, with the state of the search on it. */
final class Part {
  /** Neighbourhoods get this much time for each second of sampling. */
  private static final double NEIGHBORHOOD_SHARE = 0.15;

  private final InducedGraph subgraph;
  private final Incumbent incumbent;
  private final SearchGraph arrays;
  private final Population population;
  private final Neighborhoods neighborhoods;
  private final boolean resolves;
  private final AtomicLong neighborhoodCreditNanos = new AtomicLong();

  Part(InducedGraph subgraph, BitSet parentSet, Plan plan, Duration longestSample) {
    this.subgraph = subgraph;
    this.incumbent = new Incumbent(subgraph.graph(), subgraph.restrict(parentSet));
    this.arrays = new SearchGraph(subgraph.graph());
    this.resolves = plan == Plan.BOTH;
    this.population =
        new Population(
            incumbent,
            arrays,
            resolves ? Resolving::improve : Population::searchCore,
            longestSample);
    this.neighborhoods = new Neighborhoods(incumbent);
  }

  Graph graph() {
    return subgraph.graph();
  }

  SearchGraph arrays() {
    return arrays;
  }

  Incumbent incumbent() {
    return incumbent;
  }

  boolean open() {
    return !incumbent.optimal();
  }

  /** Writes the best set into a set of the whole graph. */
  void writeTo(BitSet parentSet) {
    subgraph.overwrite(parentSet, incumbent.vertices());
  }

  /** Takes one step of the search, without the neighbourhoods, which can be slow to solve. */
  void sample(SplittableRandom random, Budget budget) {
    population.step(random, budget.until(incumbent::optimal));
  }

  /** Takes one step of the search. Several threads may do so at once. */
  void search(SplittableRandom random, Budget budget) {
    Budget whileOpen = budget.until(incumbent::optimal);
    long started = System.nanoTime();
    population.step(random, whileOpen);
    if (!resolves) {
      return;
    }
    neighborhoodCreditNanos.addAndGet((long) (NEIGHBORHOOD_SHARE * (System.nanoTime() - started)));
    while (neighborhoodCreditNanos.get() > 0 && !whileOpen.spent()) {
      started = System.nanoTime();
      neighborhoods.step(random, whileOpen);
      neighborhoodCreditNanos.addAndGet(started - System.nanoTime());
    }
  }
}
