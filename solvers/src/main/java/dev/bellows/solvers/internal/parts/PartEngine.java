package dev.bellows.solvers.internal.parts;

import dev.bellows.solvers.internal.bound.CoverProof;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.BitSet;
import java.util.Objects;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Bounds a graph by the optima of the parts of a {@link Partition}. That proves graphs of small
 * hard blocks with few edges between them, where cliques and odd cycles leave a gap in each block.
 *
 * <p>It first looks for blocks around a few vertices, so a graph without any costs next to nothing.
 * Then the slack of the first parts shows about what the sum will be.
 */
public final class PartEngine implements Engine {
  /** After so many rounds without a gain it expects no proof, and after the other it gives up. */
  private static final int HOPEFUL_ROUNDS = 4;

  private static final int MOST_IDLE_ROUNDS = 50;

  /** The slack of so many vertices may be bad luck. */
  private static final int STRAYS = 2;

  /** Rounds can mend a slack of about one vertex in so many parts. */
  private static final double PARTS_PER_STRAY = 3;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final SplittableRandom random;
  private @Nullable Partition partition;
  private long work;

  /** A hopeful guess at the sum that it will reach. */
  private double prospect;

  public PartEngine(Incumbent incumbent, SearchGraph graph, SplittableRandom random) {
    this.incumbent = incumbent;
    this.graph = graph;
    this.random = random;
  }

  /** It rests while it would leave twice the gap that there is. */
  @Override
  public double leastSlice(Incumbent known, double reach) {
    return prospect <= 2.0 * (double) known.bound() - (double) known.weight() ? 0 : NEVER;
  }

  @Override
  public Report run(Slice slice) {
    Budget turn = slice.turn();
    if (partition == null) {
      BlockGrower grower = new BlockGrower(graph);
      if (!grower.findsBlocks(random, turn)) {
        prospect = NEVER;
        return new Report(0, false);
      }
      partition = new Partition(incumbent.graph(), grower, random);
    }
    BitSet known = incumbent.vertices();
    long workBefore = turn.work();
    long solvedBefore = partition.solved();
    do {
      partition.step(known, turn);
      incumbent.tighten(partition.bound(), EngineName.PART_BOUND, this::proof);
    } while (!turn.spent() && !incumbent.settled());
    work += turn.work() - workBefore;

    double weight = (double) incumbent.weight();
    double stray = weight / Math.max(known.cardinality(), 1);
    double excess = ((double) partition.slack(known) - STRAYS * stray) / partition.surveyed();
    double parts = partition.firstParts() / partition.surveyed();
    int idle = partition.idleRounds();
    prospect = idle < MOST_IDLE_ROUNDS ? weight + excess : NEVER;
    boolean hopeful = idle < HOPEFUL_ROUNDS && excess <= stray * parts / PARTS_PER_STRAY;
    double forecast = hopeful ? work / 1e9 / partition.surveyed() : NEVER;
    double bound = partition.surveyed() < 1 ? NEVER : (double) partition.bound();
    return new Report(partition.solved() - solvedBefore, hopeful, bound, forecast, null);
  }

  /** The bound has just fallen, so the parts are those that give it. */
  private Proof proof() {
    Partition best = Objects.requireNonNull(partition);
    CoverProof proof = new CoverProof(graph, 0);
    best.parts().forEach(part -> proof.addPart(part.members));
    return proof.bounding(best.bound());
  }
}
