package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import org.jspecify.annotations.Nullable;
import java.util.Optional;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Slice;

/** The engine of a {@link PartitionSearch}. It ends when the bound has long stopped falling. */
public final class Partitioning implements Engine {
  private static final int PATIENCE = 24;

  /** Growing the first cliques takes about this long for each edge. */
  private static final double SECONDS_PER_EDGE = 1e-7;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private @Nullable PartitionSearch search;
  private volatile @Nullable CliquePartition result;
  private volatile boolean begun;
  private long deals;
  private long lastGain;

  public Partitioning(Incumbent incumbent, SearchGraph graph) {
    this.incumbent = incumbent;
    this.graph = graph;
  }

  /** Returns the partition, once the search has ended. */
  public Optional<CliquePartition> result() {
    return Optional.ofNullable(result);
  }

  @Override
  public EngineName name() {
    return EngineName.CLIQUE_BOUND;
  }

  @Override
  public double share(double reach) {
    return result == null ? 2 : 0;
  }

  @Override
  public double leastSlice() {
    return begun ? 0 : SECONDS_PER_EDGE * incumbent.graph().edgeCount();
  }

  @Override
  public long run(Slice slice) {
    if (search == null) {
      search = new PartitionSearch(graph, slice.random().split(), slice.limit().share(0.1));
      begun = true;
    }
    long before = deals;
    while (result == null && !slice.turn().spent()) {
      deals++;
      lastGain = search.step() ? deals : lastGain;
      long bound = search.best().bound();
      incumbent.tighten(bound, name());
      // Far above another bound, it has next to no chance to catch up.
      int patience = bound > 1.1 * incumbent.bound() ? PATIENCE / 8 : PATIENCE;
      if (deals - lastGain > patience || deals > (long) PATIENCE * patience) {
        result = search.best();
      }
    }
    return deals - before;
  }
}
