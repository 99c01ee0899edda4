package dev.bellows.solvers.internal.question;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.internal.dense.SmallSearch;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.Sizes;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.CountedReducer;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Statistics;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Settles easy weightings of one graph on the calling thread, in less time than the portfolio takes
 * to start: by the dense search, or by one reduction and the dense search of what is left. Not
 * thread-safe.
 */
public final class QuickSolver {
  private static final ReducerOptions WITHOUT_CYCLES =
      ReducerOptions.defaults()
          .withMaxCycles(0)
          .withThreads(1)
          .withParameter("sparing-stages", "0");

  private final @Nullable SmallSearch small;

  public QuickSolver(Graph graph) {
    small = SmallSearch.suits(graph) ? new SmallSearch(graph) : null;
  }

  /** Returns whether the graph is so small that a try which fails costs little. */
  public boolean isSmall() {
    return small != null;
  }

  /**
   * Improves an incumbent, and settles it if that is easy.
   *
   * @param incumbent of a graph with the same edges
   * @param enough ends the search early
   */
  public void improve(
      Incumbent incumbent, Budget budget, BooleanSupplier enough, Statistics statistics) {
    Graph graph = incumbent.graph();
    if (small != null && !incumbent.settled()) {
      search(small, incumbent, budget, enough, statistics);
    }
    if (incumbent.settled()
        || enough.getAsBoolean()
        || budget.spent()
        || Sizes.hasTooManyEdges(graph)) {
      return;
    }
    long started = System.nanoTime();
    long before = budget.work();
    Kernel kernel = CountedReducer.reduce(graph, WITHOUT_CYCLES, budget);
    statistics.add(EngineName.REDUCER, 0, System.nanoTime() - started, budget.work() - before);
    Graph rest = kernel.graph();
    if (rest.vertexCount() == graph.vertexCount() || !SmallSearch.suits(rest)) {
      return;
    }
    Incumbent ofRest = new Incumbent(rest, Greedy.independentSet(rest));
    long mostOfRest = graph.totalWeight() - kernel.offset();
    // A negative offset may overflow the difference, which then only leaves the floor as it is.
    ofRest.raiseFloor(incumbent.toBeat() - kernel.offset());
    if (!ofRest.settled()) {
      search(new SmallSearch(rest), ofRest, budget, () -> false, statistics);
    }
    incumbent.absorb(kernel.lift(ofRest.vertices()));
    if (mostOfRest >= 0 && ofRest.bound() < mostOfRest) {
      incumbent.tighten(
          kernel.offset() + ofRest.bound(),
          rest.vertexCount() == 0 ? EngineName.REDUCER : EngineName.DENSE);
    }
  }

  /** As {@link SmallSearch#listAbove}. */
  public boolean listAbove(Graph graph, long floor, Budget budget, Consumer<BitSet> sets) {
    return small != null && small.listAbove(graph, floor, budget, sets);
  }

  private static void search(
      SmallSearch search,
      Incumbent incumbent,
      Budget budget,
      BooleanSupplier enough,
      Statistics statistics) {
    long started = System.nanoTime();
    long before = budget.work();
    long nodes = search.search(incumbent, budget, enough);
    statistics.add(EngineName.DENSE, nodes, System.nanoTime() - started, budget.work() - before);
  }
}
