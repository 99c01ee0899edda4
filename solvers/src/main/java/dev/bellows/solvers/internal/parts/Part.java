package dev.bellows.solvers.internal.parts;

import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.dense.DenseTree;
import dev.bellows.solvers.internal.dense.Tactic;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.tree.Goal;
import java.util.Arrays;
import java.util.BitSet;

/** A few vertices, and the weight of the heaviest independent set among them. */
final class Part {
  /** The dense search solves any part of this size within milliseconds, and is never cut short. */
  static final int MOST_VERTICES = 64;

  private static final long START_WORK_PER_VERTEX = 1000;

  /** Ascending. */
  final int[] members;

  final long optimum;

  /** Scratch space for counting a vertex's neighbours by their parts. Otherwise 0. */
  int links;

  Part(int[] members, long optimum) {
    this.members = members;
    this.optimum = optimum;
  }

  /**
   * Returns the part with these members, which it sorts and keeps.
   *
   * @param known an independent set of the graph, which the search starts from
   */
  static Part solve(Graph graph, int[] members, BitSet known, Budget budget) {
    Arrays.sort(members);
    InducedGraph induced = new InducedGraph(graph, members, v -> Arrays.binarySearch(members, v));
    Incumbent best = new Incumbent(induced.graph(), induced.restrict(known));
    Budget whole = Budget.endless(() -> false);
    Tactic tactic = Tactic.THOROUGH;
    var matrix = tactic.order().matrix(new SearchGraph(induced.graph()), whole);
    new DenseTree(matrix, tactic, best.toBeat(), null)
        .explore(Goal.of(best, 0), whole, whole::interrupted);
    budget.charge(whole.work() + START_WORK_PER_VERTEX * members.length);
    return new Part(members, best.weight());
  }

  /** Returns how far an independent set falls short of the optimum here. */
  long slack(Graph graph, BitSet set) {
    long slack = optimum;
    for (int v : members) {
      slack -= set.get(v) ? graph.weight(v) : 0;
    }
    return slack;
  }
}
