package dev.bellows.core.internal.rules;

import dev.bellows.core.internal.graph.ExactSearch;
import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.graph.WorkGraph;
import java.util.function.BooleanSupplier;

/** What the rules on one graph share: its tuning, its random numbers and scratch structures. */
public final class RuleContext {
  private static final int WORK_PER_POLL = 1 << 16;

  private final WorkGraph graph;
  private final Tuning tuning;
  private final long meanWeight;
  private final BooleanSupplier stopped;
  private final SplitMix random;
  private final Subgraph neighborhood;
  private final ExactSearch neighborhoodSearch;
  private final Subgraph region;
  private final ExactSearch regionSearch;
  private int structionIncrease;
  private long unpolledWork;

  /**
   * Creates the context.
   *
   * @param meanWeight the mean weight of the input, which sets the scale of new weights
   * @param stopped tells a long-running rule to give up
   */
  public RuleContext(WorkGraph graph, Tuning tuning, long meanWeight, BooleanSupplier stopped) {
    this.graph = graph;
    this.tuning = tuning;
    this.meanWeight = meanWeight;
    this.stopped = stopped;
    this.random = new SplitMix(tuning.seed());
    this.neighborhood = new Subgraph(graph);
    this.neighborhoodSearch = new ExactSearch(neighborhood);
    this.region = new Subgraph(graph);
    this.regionSearch = new ExactSearch(region);
    this.structionIncrease = tuning.integer(Parameter.STRUCTION_INCREASE);
  }

  public WorkGraph graph() {
    return graph;
  }

  public Tuning tuning() {
    return tuning;
  }

  public long meanWeight() {
    return meanWeight;
  }

  public boolean stopped() {
    return stopped.getAsBoolean();
  }

  /**
   * Counts list entries that a check has read, and now and then asks whether to give up. It is
   * cheap enough for a rule to call for each neighbour.
   */
  public boolean stoppedAfter(int work) {
    unpolledWork += work;
    if (unpolledWork < WORK_PER_POLL) {
      return false;
    }
    unpolledWork = 0;
    return stopped();
  }

  public SplitMix random() {
    return random;
  }

  /** G[N(v)]. The degree of v must be at most {@link Subgraph#CAPACITY}. */
  public Subgraph neighborhood(int v) {
    neighborhood.loadNeighborhood(v);
    return neighborhood;
  }

  /** Empties the cache of {@link #neighborhood}. */
  public void forgetNeighborhood() {
    neighborhood.forget();
  }

  /** The search on the last {@link #neighborhood}. */
  public ExactSearch neighborhoodSearch() {
    return neighborhoodSearch;
  }

  /** The subgraph induced by at most {@link Subgraph#CAPACITY} vertices. */
  public Subgraph region(int[] vertices, int count) {
    region.load(vertices, count);
    return region;
  }

  /** The search on the last {@link #region}. */
  public ExactSearch regionSearch() {
    return regionSearch;
  }

  /** By how many vertices the next increasing struction may grow the graph. */
  public int structionIncrease() {
    return structionIncrease;
  }

  public void setStructionIncrease(int increase) {
    structionIncrease = increase;
  }
}
