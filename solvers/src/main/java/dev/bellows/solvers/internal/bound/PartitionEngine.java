package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Slice;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The engine of a {@link PartitionSearch}. It gets ever less time while the bound does not fall.
 */
public final class PartitionEngine implements Engine {
  private static final double FIRST_SHARE = 2;

  /** After so many deals without a gain, a partition is offered to others. */
  private static final int SETTLED_DEALS = 3;

  /** After so many, the search's share of the time is halved. */
  private static final int MANY_DEALS = 200;

  private static final int FEW_DEALS = 6;

  /** Growing the first cliques takes about this long for each edge. */
  private static final double SECONDS_PER_EDGE = 1e-7;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private @Nullable PartitionSearch search;
  private volatile @Nullable CliquePartition result;
  private volatile boolean begun;
  private volatile double share = FIRST_SHARE;
  private long deals;
  private long lastGain;

  public PartitionEngine(Incumbent incumbent, SearchGraph graph) {
    this.incumbent = incumbent;
    this.graph = graph;
  }

  /** Returns the last partition that has stood for a while. */
  public Optional<CliquePartition> result() {
    return Optional.ofNullable(result);
  }

  @Override
  public EngineName name() {
    return EngineName.CLIQUE_BOUND;
  }

  @Override
  public double share(double reach) {
    return share;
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
    do {
      deals++;
      if (search.step() || deals == 1) {
        lastGain = deals;
        incumbent.tighten(search.best().bound(), name());
      }
      if (deals - lastGain == SETTLED_DEALS) {
        result = search.best();
      }
    } while (!slice.turn().spent());
    // Above another bound, it has next to no chance to catch up.
    boolean behind = search.best().bound() > incumbent.bound();
    double wait =
        behind ? (deals - lastGain / 2.0) / FEW_DEALS : (double) (deals - lastGain) / MANY_DEALS;
    share = FIRST_SHARE / (1 + wait * wait);
    return deals - before;
  }
}
