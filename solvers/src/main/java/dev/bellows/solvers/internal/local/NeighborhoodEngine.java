package dev.bellows.solvers.internal.local;

import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Re-solves a ball around a random vertex, with the incumbent fixed outside it. Balls grow while
 * they are solved exactly and shrink when they are not.
 */
public final class NeighborhoodEngine implements Engine {
  private static final int SMALLEST = 32;
  private static final double GROWTH = 1.1;
  private static final long SWEEPS = 64;

  /** Balls must first grow, and gain little before the set is good. */
  private static final double FIRST_SLICE = 0.1;

  private final Incumbent incumbent;
  private final Graph graph;

  private final SplittableRandom random;
  private boolean begun;
  private int size = 2 * SMALLEST;

  public NeighborhoodEngine(Incumbent incumbent, SplittableRandom random) {
    this.incumbent = incumbent;
    this.graph = incumbent.graph();
    this.random = random;
  }

  @Override
  public double leastSlice(Incumbent known, double reach) {
    return begun ? 0 : FIRST_SLICE;
  }

  @Override
  public Report run(Slice slice) {
    begun = true;
    long balls = 0;
    do {
      step(slice.limit());
      balls++;
    } while (!slice.turn().spent() && !incumbent.settled());
    return new Report(balls, false);
  }

  private void step(Budget budget) {
    int wanted = size;
    BitSet best = incumbent.vertices();
    InducedGraph free =
        InducedGraph.of(graph, unblocked(ball(random.nextInt(graph.vertexCount()), wanted), best));
    budget.charge(
        graph.vertexCount() + 30L * wanted * (1 + graph.edgeCount() / graph.vertexCount()));
    Incumbent ofFree = new Incumbent(free.graph(), free.restrict(best));
    Resolving.improve(ofFree, SWEEPS, random, budget);
    free.overwrite(best, ofFree.vertices());
    incumbent.absorb(best);
    if (free.graph().vertexCount() == graph.vertexCount()) {
      incumbent.tighten(ofFree.bound(), ofFree.prover());
    }
    double next = ofFree.optimal() ? wanted * GROWTH : wanted / GROWTH;
    size = (int) Math.max(SMALLEST, Math.min(next, graph.vertexCount()));
  }

  private BitSet ball(int center, int wanted) {
    BitSet ball = new BitSet();
    IntArrayList queue = IntArrayList.of(center);
    ball.set(center);
    for (int next = 0; next < queue.size(); next++) {
      int v = queue.getInt(next);
      for (int i = 0; i < graph.degree(v) && queue.size() < wanted; i++) {
        int u = graph.neighbor(v, i);
        if (!ball.get(u)) {
          ball.set(u);
          queue.add(u);
        }
      }
    }
    return ball;
  }

  /** Returns the ball without the neighbours of the set's vertices outside it. */
  private BitSet unblocked(BitSet ball, BitSet set) {
    BitSet free = (BitSet) ball.clone();
    for (int v = ball.nextSetBit(0); v >= 0; v = ball.nextSetBit(v + 1)) {
      for (int i = 0; i < graph.degree(v) && free.get(v); i++) {
        int u = graph.neighbor(v, i);
        if (set.get(u) && !ball.get(u)) {
          free.clear(v);
        }
      }
    }
    return free;
  }
}
