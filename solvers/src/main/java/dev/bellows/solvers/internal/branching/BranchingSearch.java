package dev.bellows.solvers.internal.branching;

import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.graph.Components;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Search;
import dev.bellows.solvers.internal.tree.Subtree;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Branch-and-reduce on one graph.
 *
 * @param cycles whether cycles follow the forward rules
 * @param denseWork the work that the dense search gets at each node
 * @param checked whether to compare the graph after each return with the one that was left
 */
public record BranchingSearch(Graph graph, boolean cycles, long denseWork, boolean checked)
    implements Search {
  /** The dense search may cost about as much as a few nodes before it is given up. */
  public static final long DENSE_WORK = 4_000_000;

  /** A node reads the whole graph, and must end soon when it is told to. */
  public static final long MOST_EDGES = 1_000_000;

  /**
   * A random dive mostly misses the deep paths of a lopsided tree, and falls short by this factor.
   */
  private static final double DIVE_CAUTION = 40;

  private static final double START_WORK_PER_VERTEX = 1e-4;

  private static final double LONGEST_DIVE = 0.1;

  /** Returns the search with and without cycles. */
  public static List<Search> all(Graph graph) {
    boolean checked = Boolean.getBoolean("bellows.assertions");
    return List.of(
        new BranchingSearch(graph, false, DENSE_WORK, checked),
        new BranchingSearch(graph, true, DENSE_WORK, checked));
  }

  /** Returns the same search of another graph. */
  BranchingSearch of(Graph other) {
    return new BranchingSearch(other, cycles, denseWork, checked);
  }

  @Override
  public double startWorkPerVertex() {
    return START_WORK_PER_VERTEX;
  }

  @Override
  public Subtree plant(long toBeat, Budget budget) {
    return new BranchTree(this, goal -> goal);
  }

  @Override
  public double estimate(long toBeat, double most, SplittableRandom random, Budget budget) {
    Goal goal = Goal.of(new Incumbent(graph, new BitSet()), toBeat);
    BranchTree tree = new BranchTree(this, same -> same);
    return Math.min(
        ENDLESS, DIVE_CAUTION * tree.dive(goal, most, random, budget.slice(LONGEST_DIVE)));
  }

  @Override
  public int[] branching(long toBeat) {
    List<InducedGraph> components = Components.apart(graph);
    InducedGraph largest = components.get(components.size() - 1);
    return new int[] {largest.member(Branch.choose(new SearchGraph(largest.graph())).vertex())};
  }
}
