package dev.bellows.solvers.internal.dense;

import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Subtree;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * The dense search of one small graph under changing weights, on the calling thread. It keeps the
 * matrix and its scratch from call to call.
 */
public final class SmallSearch {
  /** A tree that is not done after this much work is sampled before it gets more. */
  private static final double FIRST_TRY = 0.003;

  /** From about here on, threads and a race of the tactics make up for their start. */
  private static final double MOST_WORK = 0.1;

  private static final long WORK_PER_LISTED_SET = 5_000;

  private static final Tactic TACTIC = Tactic.ALL.get(0);

  private final BitGraph whole = new BitGraph();
  private final BitGraph sorted = new BitGraph();
  private final Renumbering renumbering;

  public SmallSearch(Graph graph) {
    whole.reset(graph.vertexCount());
    renumbering = new Renumbering(graph.vertexCount());
    for (int v = 0; v < whole.size; v++) {
      whole.ids[v] = v;
      for (int u : graph.neighbors(v)) {
        whole.rows[v * whole.words + (u >>> 6)] |= 1L << u;
      }
    }
  }

  /** Returns whether the matrix of a graph is small, whatever its density. */
  public static boolean suits(Graph graph) {
    return graph.isExpanded() && BitGraph.suits(graph.vertexCount(), 0);
  }

  /**
   * Settles an incumbent if that takes little work, and returns the number of nodes.
   *
   * @param incumbent of a graph with the same edges, and any weights
   * @param enough is asked after each better set, and ends the search
   */
  public long search(Incumbent incumbent, Budget budget, BooleanSupplier enough) {
    DenseSearch search = weighed(incumbent.graph());
    // Steering by work, also under a time limit, keeps a cold JVM from giving up.
    Budget counted = budget.isCounted() ? budget : budget.counting(2 * MOST_WORK);
    Budget limit = counted.until(enough);
    Goal goal = Goal.of(incumbent, 0);
    Subtree tree = search.plant(goal.toBeat(), limit);
    if (tree.explore(goal, limit.slice(FIRST_TRY), enough)
        || (!limit.spent()
            && search.estimate(goal.toBeat(), 1e9 * MOST_WORK, new SplittableRandom(0), limit)
                < 1e9 * MOST_WORK
            && tree.explore(goal, limit.slice(MOST_WORK), enough))) {
      incumbent.tighten(goal.toBeat(), EngineName.DENSE);
    }
    budget.charge(budget.isCounted() ? 0 : counted.work());
    return tree.nodes();
  }

  /**
   * Lists independent sets, so that each one above the floor is part of one that is listed. Returns
   * false if that takes more than a little work.
   */
  public boolean listAbove(Graph graph, long floor, Budget budget, Consumer<BitSet> sets) {
    Budget limit = budget.counting(FIRST_TRY);
    Goal goal =
        new Goal() {
          @Override
          public long toBeat() {
            return floor;
          }

          @Override
          public void accept(BitSet set, long weight) {
            limit.charge(WORK_PER_LISTED_SET);
            sets.accept(set);
          }
        };
    return weighed(graph).plant(floor, limit).explore(goal, limit, () -> false);
  }

  private DenseSearch weighed(Graph graph) {
    long[] positive = new long[whole.words];
    for (int v = 0; v < whole.size; v++) {
      whole.weights[v] = graph.weight(v);
      positive[v >>> 6] |= whole.weights[v] > 0 ? 1L << v : 0;
    }
    renumbering.induce(whole, positive, TACTIC.sorting(), sorted);
    return new DenseSearch(unused -> sorted, TACTIC, null);
  }
}
