package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Slice;

/** The engine of the {@link RelaxationBound}. It has one slice. */
public final class Relaxing implements Engine {
  private static final double SECONDS_PER_EDGE = 3e-6;
  private static final double MOST_OF_THE_TIME = 0.25;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private volatile boolean done;

  public Relaxing(Incumbent incumbent, SearchGraph graph) {
    this.incumbent = incumbent;
    this.graph = graph;
  }

  /** Returns whether it has had its slice. */
  public boolean done() {
    return done;
  }

  @Override
  public EngineName name() {
    return EngineName.CLIQUE_BOUND;
  }

  @Override
  public double share(double reach) {
    return done ? 0 : 3;
  }

  @Override
  public double leastSlice() {
    return SECONDS_PER_EDGE * incumbent.graph().edgeCount();
  }

  @Override
  public long run(Slice slice) {
    Budget budget = slice.limit().share(MOST_OF_THE_TIME);
    EdgeCliqueCover.of(graph, budget)
        .map(cliques -> RelaxationBound.of(graph, cliques, budget))
        .ifPresent(bound -> incumbent.tighten(bound, name()));
    done = true;
    return 0;
  }
}
