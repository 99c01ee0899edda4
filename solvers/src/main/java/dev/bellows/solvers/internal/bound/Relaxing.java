package dev.bellows.solvers.internal.bound;

import java.util.List;

import java.util.BitSet;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import org.jspecify.annotations.Nullable;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Slice;
import java.util.SplittableRandom;

/** The engine of the {@link Relaxation}: rounds of new rows, each followed by some sweeps. */
public final class Relaxing implements Engine {
  private static final int STEPS_PER_ROUND = 8;
  private static final int SWEEPS_PER_STEP = 3;

  /** Odd cycles wait until the cliques have been found. */
  private static final int CLIQUE_ROUNDS = 6;

  private static final int VERTICES_PER_CYCLE_SEARCH = 4;

  /** It offers a smaller graph once this part of the vertices is useless. */
  private static final double NARROWING = 0.15;

  private static final int VERTICES_BETWEEN_POLLS = 32;
  private static final double FIRST_SHARE = 2;
  private static final double LEAST_SHARE = 0.05;

  /** The share for closing the whole gap while its rounds double. */
  private static final double SHARE_PER_GAP = 12;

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
  private volatile double share = FIRST_SHARE;

  private record Work(Relaxation relaxation, CliqueCuts cliques, OddCycleCuts cycles) {}

  public Relaxing(Incumbent incumbent, SearchGraph graph, @Nullable Narrowing narrowing) {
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
    return share;
  }

  @Override
  public long run(Slice slice) {
    if (work == null) {
      Relaxation relaxation = new Relaxation(graph);
      work = new Work(relaxation, new CliqueCuts(graph, relaxation), new OddCycleCuts(graph, relaxation));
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
    return sweeps;
  }

  private void separate(Work with, SplittableRandom random) {
    int round = boundByRound.size();
    int end = Math.min(nextVertex + VERTICES_BETWEEN_POLLS, graph.vertexCount);
    for (; nextVertex < end; nextVertex++) {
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
    if (round >= CLIQUE_ROUNDS + 2) {
      share = deservedShare(boundByRound.getLong(round / 2), boundByRound.getLong(round));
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
  private double deservedShare(long before, long now) {
    double expected = now - (double) (before - now);
    double gain = (incumbent.bound() - expected) / Math.max(1, incumbent.bound() - incumbent.weight());
    return Math.max(LEAST_SHARE, Math.min(SHARE_PER_GAP * gain, FIRST_SHARE));
  }
}
