package dev.bellows.solvers.internal.exact;

import dev.bellows.solvers.internal.branching.BranchingSearch;
import dev.bellows.solvers.internal.dense.BitGraph;
import dev.bellows.solvers.internal.dense.DenseCheck;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.dense.RootOrder;
import dev.bellows.solvers.internal.dense.Tactic;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.tree.Search;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** The two exact searches, as engines. */
public final class ExactSearches {
  /** A node of branch-and-reduce reads the whole graph, and must end soon when it is told to. */
  private static final long MOST_BRANCHING_EDGES = 1_000_000;

  private static final double DENSE_SHARE = 2;
  private static final double BRANCHING_SHARE = 0.3;

  /** A random dive mostly misses the deep paths of a lopsided tree. */
  private static final double DIVE_CAUTION = 20;

  private ExactSearches() {}

  /** Returns whether the dense search takes a graph of this size. */
  public static boolean suitsDense(long vertices, long edges) {
    return BitGraph.suits(vertices, edges);
  }

  /**
   * Returns the searches that take the graph, which must have a vertex.
   *
   * @param limit ends the preparations of a search
   */
  public static List<Engine> of(Incumbent incumbent, SearchGraph graph, Budget limit) {
    boolean checked = Boolean.getBoolean("bellows.assertions");
    List<Engine> engines = new ArrayList<>();
    if (suitsDense(graph.vertexCount, incumbent.graph().edgeCount())) {
      engines.add(dense(incumbent, graph, checked, limit));
    }
    if (incumbent.graph().edgeCount() <= MOST_BRANCHING_EDGES) {
      engines.add(branchAndReduce(incumbent, checked));
    }
    return engines;
  }

  private static Engine dense(
      Incumbent incumbent, SearchGraph graph, boolean checked, Budget limit) {
    Map<RootOrder, BitGraph> matrices = new ConcurrentHashMap<>();
    DenseCheck check = checked ? new DenseCheck(graph) : null;
    List<Search> searches = new ArrayList<>();
    for (Tactic tactic : Tactic.ALL) {
      Supplier<BitGraph> matrix =
          () ->
              matrices.computeIfAbsent(
                  tactic.order(), order -> BitGraph.of(graph, order.of(graph, limit)));
      searches.add(new DenseSearch(matrix, tactic, check));
    }
    return new BoundTightening(EngineName.DENSE, DENSE_SHARE, 1, incumbent, searches);
  }

  private static Engine branchAndReduce(Incumbent incumbent, boolean checked) {
    List<Search> searches = new ArrayList<>();
    for (boolean cycling : List.of(false, true)) {
      searches.add(
          new BranchingSearch(incumbent.graph(), cycling, BranchingSearch.DENSE_WORK, checked));
    }
    return new BoundTightening(
        EngineName.BRANCH_AND_REDUCE, BRANCHING_SHARE, DIVE_CAUTION, incumbent, searches);
  }
}
