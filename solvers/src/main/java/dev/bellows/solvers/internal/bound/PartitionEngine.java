package dev.bellows.solvers.internal.bound;

import dev.bellows.core.internal.proof.Steps;
import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The engine of a {@link PartitionSearch}. It leaves its partitions with the incumbent. */
public final class PartitionEngine implements Engine {
  /** After so many deals without a gain, a partition is offered to others. */
  private static final int SETTLED_DEALS = 3;

  /**
   * The best bound may still fall after so many. One above it has next to no chance to catch up.
   */
  private static final int PATIENCE = 200;

  /** Growing the first cliques takes about this much for each edge. */
  private static final double START_WORK_PER_EDGE = 1e-7;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final SplittableRandom random;
  private @Nullable PartitionSearch search;
  private long deals;
  private long lastGain;

  public PartitionEngine(Incumbent incumbent, SearchGraph graph, SplittableRandom random) {
    this.incumbent = incumbent;
    this.graph = graph;
    this.random = random;
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    return search == null ? START_WORK_PER_EDGE * known.graph().edgeCount() : 0;
  }

  @Override
  public Report run(Slice slice) {
    if (search == null) {
      search = new PartitionSearch(graph, random, slice.limit().share(0.1));
    }
    long before = deals;
    do {
      deals++;
      if (search.step(slice.turn()) || deals == 1) {
        lastGain = deals;
        CliquePartition best = search.best();
        incumbent.tighten(best.bound(), EngineName.CLIQUE_BOUND, () -> proof(best));
      }
      if (deals - lastGain == SETTLED_DEALS) {
        incumbent.offer(search.best());
      }
    } while (!slice.turn().spent() && !incumbent.settled());
    long bound = search.best().bound();
    boolean hopeful =
        bound > incumbent.bound() ? deals <= 2 * SETTLED_DEALS : deals - lastGain < PATIENCE;
    return new Report(deals - before, hopeful, (double) bound, NEVER, null);
  }

  private static Proof proof(CliquePartition partition) {
    return out -> {
      Steps steps = new Steps();
      for (int c = 0; c < partition.count(); c++) {
        steps.number(Steps.CHARGE).number(partition.heaviest(c));
        steps.vertices(partition.members, partition.starts[c], partition.starts[c + 1]);
      }
      return out.offer(steps) ? partition.bound() : Long.MAX_VALUE;
    };
  }
}
