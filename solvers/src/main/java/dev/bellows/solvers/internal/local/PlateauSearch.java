package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Slice;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.BooleanSupplier;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;

/**
 * The engine of the {@link Walk}s, for graphs whose weights are nearly all equal. Annealing has no
 * slope to follow there. Each thread has a walk of its own.
 */
public final class PlateauSearch implements Engine {
  /** A partition is worth a walk if its bound is within this factor of the best weight. */
  private static final double TIGHT = 1.12;

  /** With more vertices missing than this, the conflicts are not going to vanish. */
  private static final int MOST_MISSING = 128;

  /** A walk holds four numbers for each end of an edge. */
  private static final long MOST_EDGES = 2_000_000;

  private static final int STEPS_BETWEEN_POLLS = 64;

  private final Incumbent incumbent;
  private final DoubleSupplier share;
  private final Supplier<Walk> start;
  private final Queue<Walk> resting = new ConcurrentLinkedQueue<>();

  private PlateauSearch(Incumbent incumbent, DoubleSupplier share, Supplier<Walk> start) {
    this.incumbent = incumbent;
    this.share = share;
    this.start = start;
  }

  /** Returns the searches that suit the graph. One waits until there is a tight partition. */
  public static List<Engine> of(
      Incumbent incumbent, SearchGraph graph, Supplier<Optional<CliquePartition>> partition) {
    if (incumbent.graph().edgeCount() > MOST_EDGES
        || !SearchGraph.isNearlyUnweighted(incumbent.graph())) {
      return List.of();
    }
    BooleanSupplier tight =
        () -> partition.get().filter(p -> isTight(p.bound(), incumbent)).isPresent();
    Engine transversals =
        new PlateauSearch(
            incumbent,
            () -> tight.getAsBoolean() ? 4 : 0,
            () -> new TransversalWalk(incumbent, graph, partition.get().orElseThrow()));
    Engine penalties =
        new PlateauSearch(incumbent, () -> 0.7, () -> new PenaltyWalk(incumbent, graph));
    return graph.vertexCount <= PenaltyWalk.MOST_VERTICES
        ? List.of(transversals, penalties)
        : List.of(transversals);
  }

  /** Once a lower bound is known, every choice has conflicts. */
  private static boolean isTight(long bound, Incumbent incumbent) {
    long weight = incumbent.weight();
    return bound <= incumbent.bound()
        && bound <= TIGHT * weight
        && (bound - weight) / incumbent.unit() <= MOST_MISSING;
  }

  @Override
  public EngineName name() {
    return EngineName.PLATEAU_SEARCH;
  }

  @Override
  public boolean concurrent() {
    return true;
  }

  @Override
  public double share(double reach) {
    return share.getAsDouble();
  }

  @Override
  public long run(Slice slice) {
    Walk walk = Objects.requireNonNullElseGet(resting.poll(), start);
    long steps = 0;
    do {
      for (int i = 0; i < STEPS_BETWEEN_POLLS; i++) {
        walk.step(slice.random());
      }
      steps += STEPS_BETWEEN_POLLS;
    } while (!slice.turn().spent() && !incumbent.settled());
    if (!walk.outdated()) {
      resting.add(walk);
    }
    return steps;
  }
}
