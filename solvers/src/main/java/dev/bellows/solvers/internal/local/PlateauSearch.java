package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * The engine of a {@link TransversalWalk}, for graphs whose weights are nearly all equal. It waits
 * until there is a tight partition.
 */
public final class PlateauSearch implements Engine {
  /** A partition is worth a walk if its bound is within this factor of the best weight. */
  private static final double TIGHT = 1.12;

  /** With more vertices missing than this, the conflicts are not going to vanish. */
  private static final int MOST_MISSING = 128;

  private static final int STEPS_BETWEEN_POLLS = 64;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final SplittableRandom random;
  private @Nullable TransversalWalk walk;

  public PlateauSearch(Incumbent incumbent, SearchGraph graph, SplittableRandom random) {
    this.incumbent = incumbent;
    this.graph = graph;
    this.random = random;
  }

  /** Once a lower bound is known, every choice has conflicts. */
  private static boolean isTight(long bound, Incumbent incumbent) {
    long weight = incumbent.weight();
    return bound <= incumbent.bound()
        && bound <= TIGHT * weight
        && (bound - weight) / incumbent.unit() <= MOST_MISSING;
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    CliquePartition partition = known.partition().orElse(null);
    return partition != null
            && isTight(partition.bound(), known)
            && Transversal.fits(graph, partition)
        ? 0
        : NEVER;
  }

  @Override
  public Report run(Slice slice) {
    if (walk == null || walk.outdated()) {
      walk = new TransversalWalk(incumbent, graph, incumbent.partition().orElseThrow());
      slice.turn().charge(20 * incumbent.graph().edgeCount());
    }
    long steps = 0;
    do {
      long work = 0;
      for (int i = 0; i < STEPS_BETWEEN_POLLS; i++) {
        work += walk.step(random);
      }
      slice.turn().charge(work);
      steps += STEPS_BETWEEN_POLLS;
    } while (!slice.turn().spent() && !incumbent.settled());
    // A walk on a tight partition shows no gain until it has the optimum.
    return new Report(steps, true);
  }
}
