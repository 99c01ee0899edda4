package dev.bellows.solvers.internal.local;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.CountedReducer;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.BitSet;
import java.util.SplittableRandom;

/** Solves subgraphs with the reducer, which is exact wherever it leaves no kernel. */
public final class Resolving {
  private static final double CYCLES_PER_VERTEX = 0.1;
  private static final int FEWEST_CYCLES = 50;

  /** Cycles on a lattice can take a hundred times as long as usual, and would hold up a slice. */
  private static final long MOST_WORK_PER_CYCLE = 500_000;

  private Resolving() {}

  /** Reduces briefly, and searches the kernel if one is left. */
  public static void improve(
      Incumbent target, long sweeps, SplittableRandom random, Budget budget) {
    long cycles = FEWEST_CYCLES + (long) (CYCLES_PER_VERTEX * target.graph().vertexCount());
    ReducerOptions options =
        ReducerOptions.defaults()
            .withSeed(random.nextLong())
            .withMaxCycles(cycles)
            .withParameter("sparing-stages", "0");
    long end = budget.work() + MOST_WORK_PER_CYCLE * cycles;
    Kernel kernel =
        CountedReducer.reduce(target.graph(), options, budget.until(() -> budget.work() > end));
    Graph graph = kernel.graph();
    if (graph.vertexCount() == 0) {
      target.absorb(kernel.lift(new BitSet()));
      target.tighten(kernel.offset(), EngineName.REDUCER);
    } else if (!budget.spent()) {
      Incumbent ofKernel = new Incumbent(graph, Greedy.independentSet(graph));
      Population.searchCore(ofKernel, sweeps, random, budget);
      target.absorb(kernel.lift(ofKernel.vertices()));
    }
  }
}
