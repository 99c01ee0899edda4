package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Slice;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** The engine of the {@link Relaxation}: rounds of new rows, each followed by some sweeps. */
public final class RelaxationEngine implements Engine {
  private static final int STEPS_PER_ROUND = 8;
  private static final int SWEEPS_PER_STEP = 3;

  /** Odd cycles wait until the cliques have been found. */
  private static final int CLIQUE_ROUNDS = 4;

  private static final int VERTICES_PER_CYCLE_SEARCH = 4;

  /** It offers a smaller graph once this part of the vertices is useless. */
  private static final double NARROWING = 0.15;

  private static final int VERTICES_BETWEEN_POLLS = 32;

  /** Growing a clique at a vertex may cost the square of its degree. */
  private static final long WORK_BETWEEN_POLLS = 1 << 20;

  private static final double FIRST_SHARE = 5;

  /** On a large graph the trial must not take the time of the local search. */
  private static final double TRIAL_SECONDS = 0.5;

  private static final double LATER_SHARE = 1.5;
  private static final int TRIAL_ROUNDS = 9;

  /** A bound of this many times the weight is not worth a whole trial. */
  private static final double HOPELESS_GAP = 1.15;

  /**
   * A proof is expected if the gap is narrow, and the last third of the rounds has shrunk it so.
   */
  private static final double CONVERGENCE = 0.65;

  private static final double NARROW_GAP = 1.03;
  private static final double LEAST_SHARE = 0.05;

  /** The share for closing the whole gap in a third of its rounds. */
  private static final double SHARE_PER_GAP = 30;

  /** Takes the news that no set with any of some vertices outweighs a weight. */
  public interface Narrowing {
    void narrow(BitSet useless, long toBeat);
  }

  private final Incumbent incumbent;
  private final @Nullable Narrowing narrowing;
  private volatile List<int[]> cliques = List.of();
  private final SearchGraph graph;
  private final LongArrayList boundByRound = new LongArrayList();
  private final BitSet onCycle = new BitSet();
  private @Nullable Work work;
  private int nextVertex;
  private int steps;
  private volatile double seconds;
  private volatile double forecast = NEVER;
  private volatile double share = FIRST_SHARE;

  private record Work(Relaxation relaxation, CliqueCuts cliques, OddCycleCuts cycles) {}

  public RelaxationEngine(Incumbent incumbent, SearchGraph graph, @Nullable Narrowing narrowing) {
    this.narrowing = narrowing;
    this.incumbent = incumbent;
    this.graph = graph;
  }

  /** Returns the cliques that the bound has lately rested on. */
  public List<int[]> cliques() {
    return cliques;
  }

  @Override
  public EngineName name() {
    return EngineName.RELAXATION;
  }

  @Override
  public double share(double reach) {
    return seconds < TRIAL_SECONDS ? share : Math.min(share, LATER_SHARE);
  }

  @Override
  public double forecast() {
    return forecast;
  }

  @Override
  public long run(Slice slice) {
    long started = System.nanoTime();
    if (work == null) {
      Relaxation relaxation = new Relaxation(graph);
      work =
          new Work(
              relaxation, new CliqueCuts(graph, relaxation), new OddCycleCuts(graph, relaxation));
    }
    long sweeps = 0;
    do {
      if (nextVertex < graph.vertexCount) {
        separate(work, slice.random());
      } else {
        work.relaxation().sweep();
        sweeps++;
        afterSweep(work.relaxation());
      }
    } while (!slice.turn().spent());
    double total = seconds + (System.nanoTime() - started) / 1e9;
    seconds = total;
    return sweeps;
  }

  private void separate(Work with, SplittableRandom random) {
    int round = boundByRound.size();
    int end = Math.min(nextVertex + VERTICES_BETWEEN_POLLS, graph.vertexCount);
    for (long cost = 0; nextVertex < end && cost < WORK_BETWEEN_POLLS; nextVertex++) {
      cost += (long) graph.degree(nextVertex) * graph.degree(nextVertex);
      with.cliques().separate(nextVertex, round == 0, random);
      if (round >= CLIQUE_ROUNDS && random.nextInt(VERTICES_PER_CYCLE_SEARCH) == 0) {
        with.cycles().separate(nextVertex, onCycle);
      }
    }
  }

  private void afterSweep(Relaxation relaxation) {
    if (++steps % SWEEPS_PER_STEP == 0) {
      relaxation.recenter();
    }
    if (steps < SWEEPS_PER_STEP * STEPS_PER_ROUND) {
      return;
    }
    Cover cover = relaxation.cover();
    long bound = cover.bound();
    incumbent.tighten(bound, name());
    incumbent.absorb(relaxation.rounded());
    cliques = relaxation.chargedCliques();
    offerNarrowing(cover);
    int round = boundByRound.size();
    boundByRound.add(round == 0 ? bound : Math.min(bound, boundByRound.getLong(round - 1)));
    if (round >= TRIAL_ROUNDS) {
      judge(boundByRound.getLong(2 * round / 3), boundByRound.getLong(round));
    } else if (round > 1 && bound > HOPELESS_GAP * incumbent.toBeat()) {
      share = 4 * LEAST_SHARE;
    }
    relaxation.dropIdleRows();
    onCycle.clear();
    nextVertex = 0;
    steps = 0;
  }

  private void offerNarrowing(Cover cover) {
    long toBeat = incumbent.toBeat();
    if (narrowing != null && cover.bound() > toBeat) {
      BitSet useless = cover.useless(toBeat);
      if (useless.cardinality() >= NARROWING * graph.vertexCount) {
        narrowing.narrow(useless, toBeat);
      }
    }
  }

  /** It deserves time for the part of the gap that it would close if it went on as lately. */
  private void judge(long before, long now) {
    long toBeat = incumbent.toBeat();
    boolean converging =
        now < NARROW_GAP * toBeat && now - toBeat < CONVERGENCE * (before - toBeat);
    forecast = converging ? seconds : NEVER;
    double expected = now - (double) (before - now);
    double gain =
        (incumbent.bound() - expected) / Math.max(1, incumbent.bound() - incumbent.weight());
    share = Math.max(LEAST_SHARE, Math.min(SHARE_PER_GAP * gain, FIRST_SHARE));
  }
}
