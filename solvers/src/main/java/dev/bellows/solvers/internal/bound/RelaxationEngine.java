package dev.bellows.solvers.internal.bound;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.graph.Sizes;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.CountedReducer;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Prices;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The engine of the {@link Relaxation}: rounds of new rows, each followed by some sweeps. */
public final class RelaxationEngine implements Engine {
  private static final int STEPS_PER_ROUND = 12;
  private static final int SWEEPS_PER_STEP = 2;

  /** Odd cycles wait until the cliques have been found. */
  private static final int CLIQUE_ROUNDS = 4;

  private static final int VERTICES_PER_CYCLE_SEARCH = 8;

  /** Local cuts wait for the first odd cycles, and then start with the work of a few sweeps. */
  private static final int FIRST_LOCAL_ROUND = CLIQUE_ROUNDS + 1;

  private static final int LOCAL_ALLOWANCE = 6;

  /** Rounds that it takes before its pace says anything. */
  private static final int TRIAL_ROUNDS = 9;

  private static final long WORK_BETWEEN_POLLS = 1 << 16;

  /** A bound of this many times the weight is not worth a whole trial. */
  private static final double HOPELESS_GAP = 1.15;

  /**
   * A proof is expected if the gap is narrow, and the last third of the rounds has shrunk it so.
   */
  private static final double CONVERGENCE = 0.65;

  private static final double NARROW_GAP = 1.03;

  /** Prices are worth making cores by once a round lowers the bound by less than this factor. */
  private static final double SETTLED = 1.001;

  /** Prices say little of a good set while the bound is this many times its weight. */
  private static final double PRICED_GAP = 1.5;

  private final Incumbent incumbent;
  private final SearchGraph graph;
  private final SplittableRandom random;
  private final boolean narrows;

  /** Whether the graph has too many edges for any rows but cliques. */
  private final boolean cliquesOnly;

  private final LongArrayList boundByRound = new LongArrayList();
  private final BitSet onCycle = new BitSet();
  private @Nullable Parts parts;
  private @Nullable LocalCuts localCuts;
  private int nextVertex;
  private int steps;
  private long work;
  private boolean hopeful = true;
  private boolean converging;
  private Report.@Nullable Offer offer;

  private record Parts(Relaxation relaxation, Cuts cliques, OddCycleCuts cycles) {}

  /**
   * @param narrows whether it offers the graph without the vertices that are in no better set
   */
  public RelaxationEngine(
      Incumbent incumbent, SearchGraph graph, boolean narrows, SplittableRandom random) {
    this.incumbent = incumbent;
    this.graph = graph;
    this.cliquesOnly = Sizes.hasTooManyEdges(incumbent.graph());
    this.narrows = narrows && !cliquesOnly;
    this.random = random;
  }

  @Override
  public Report run(Slice slice) {
    Budget turn = slice.turn();
    work -= turn.work();
    if (parts == null) {
      Relaxation relaxation = new Relaxation(graph);
      parts =
          new Parts(
              relaxation,
              cliquesOnly
                  ? new LargeCliqueCuts(graph, relaxation)
                  : new CliqueCuts(graph, relaxation),
              new OddCycleCuts(graph, relaxation));
      turn.charge(2 * graph.size());
    }
    offer = null;
    long sweeps = 0;
    do {
      if (graph.expanded && nextVertex < graph.vertexCount) {
        turn.charge(separate(parts));
      } else if (localCuts != null && localCuts.hasNext()) {
        turn.charge(localCuts.separateNext());
      } else {
        parts.relaxation().sweep();
        turn.charge(parts.relaxation().passWork());
        sweeps++;
        afterSweep(parts.relaxation(), slice.limit());
      }
    } while (!turn.spent() && !incumbent.settled());
    work += turn.work();
    double bound = boundByRound.isEmpty() ? NEVER : (double) boundByRound.topLong();

    return new Report(sweeps, hopeful, bound, converging ? work / 1e9 : NEVER, offer);
  }

  /** Looks for rows at the next few vertices, and returns the work. */
  private long separate(Parts with) {
    int round = boundByRound.size();
    long cost = 0;
    for (; nextVertex < graph.vertexCount && cost < WORK_BETWEEN_POLLS; nextVertex++) {
      cost += with.cliques().separate(nextVertex, round == 0 && graph.cliques.count() == 0, random);
      if (!cliquesOnly
          && round >= CLIQUE_ROUNDS
          && random.nextInt(VERTICES_PER_CYCLE_SEARCH) == 0) {
        cost += with.cycles().separate(nextVertex, onCycle);
      }
    }
    return cost;
  }

  private void afterSweep(Relaxation relaxation, Budget limit) {
    if (++steps % SWEEPS_PER_STEP == 0) {
      relaxation.recenter();
    }
    if (steps < SWEEPS_PER_STEP * STEPS_PER_ROUND) {
      return;
    }
    limit.charge(
        4 * relaxation.passWork() + (cliquesOnly ? 30L * graph.vertexCount : 3 * graph.size()));
    Cover cover = relaxation.cover(incumbent.certifies());
    long bound = cover.bound();
    incumbent.tighten(bound, EngineName.RELAXATION, cover::proof);
    incumbent.absorb(relaxation.rounded());
    boolean near = cliquesOnly && bound < PRICED_GAP * incumbent.toBeat();
    boolean settled = !boundByRound.isEmpty() && boundByRound.topLong() < SETTLED * bound;
    incumbent.offer(
        relaxation.chargedCliques(),
        near && settled ? new Prices(relaxation.pushed.clone(), cover.boundsWith()) : null);
    offerNarrowing(cover, limit);
    int round = boundByRound.size();
    boundByRound.add(round == 0 ? bound : Math.min(bound, boundByRound.getLong(round - 1)));
    long toBeat = incumbent.toBeat();
    long gap = boundByRound.getLong(round) - toBeat;
    boolean onTrial = round < TRIAL_ROUNDS && (round <= 1 || bound <= HOPELESS_GAP * toBeat);
    hopeful = onTrial || (near && !settled);
    converging =
        round >= TRIAL_ROUNDS
            && gap < (NARROW_GAP - 1) * toBeat
            && gap < CONVERGENCE * (boundByRound.getLong(2 * round / 3) - toBeat);
    beginRound(relaxation);
  }

  private void beginRound(Relaxation relaxation) {
    if (graph.expanded) {
      // Without edges, no row could be found again.
      relaxation.rows.dropIdle(relaxation.values);
    }
    if (!cliquesOnly && boundByRound.size() == FIRST_LOCAL_ROUND) {
      localCuts = new LocalCuts(graph, relaxation, random);
    }
    if (localCuts != null) {
      localCuts.beginRound(LOCAL_ALLOWANCE * relaxation.passWork());
    }
    onCycle.clear();
    nextVertex = 0;
    steps = 0;
  }

  private void offerNarrowing(Cover cover, Budget limit) {
    long toBeat = incumbent.toBeat();
    if (narrows && cover.bound() > toBeat) {
      BitSet useless = cover.useless(toBeat);
      double part = 1 - (double) useless.cardinality() / graph.vertexCount;
      offer =
          new Report.Offer(
              part,
              () ->
                  without(incumbent, useless, toBeat, limit)
                      .provedBy(cover.narrowing(useless, toBeat)));
    }
  }

  /**
   * Returns the rest of a graph, reduced unless that would lose its cliques.
   *
   * @param useless vertices that are in no set that outweighs {@code toBeat}
   */
  public static Report.Remainder without(
      Incumbent incumbent, BitSet useless, long toBeat, Budget budget) {
    Graph graph = incumbent.graph();
    InducedGraph rest = InducedGraph.keepingCliques(graph, graph.verticesOutside(useless));
    if (rest.graph().cliques().count() > 0) {
      return new Report.Remainder(Kernel.unreduced(rest.graph()), rest, toBeat);
    }
    ReducerOptions once =
        ReducerOptions.defaults().withMaxCycles(0).withProof(incumbent.certifies());
    return new Report.Remainder(CountedReducer.reduce(rest.graph(), once, budget), rest, toBeat);
  }
}
