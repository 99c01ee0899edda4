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
import java.time.Duration;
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

  /** Returns the same search of another graph. */
  BranchingSearch of(Graph other) {
    return new BranchingSearch(other, cycles, denseWork, checked);
  }

  @Override
  public Subtree plant(Goal goal) {
    return new BranchTree(this, goal);
  }

  @Override
  public Estimate estimate(long toBeat, double most, SplittableRandom random, Budget budget) {
    long started = System.nanoTime();
    Goal goal = Goal.of(new Incumbent(graph, new BitSet()), toBeat);
    double work =
        new BranchTree(this, goal).dive(most, random, budget.slice(Duration.ofMillis(100)));
    return new Estimate(work, System.nanoTime() - started);
  }

  @Override
  public int[] branching(long toBeat) {
    List<InducedGraph> components = Components.apart(graph);
    InducedGraph largest = components.get(components.size() - 1);
    return new int[] {largest.member(Branch.choose(new SearchGraph(largest.graph())).vertex())};
  }
}
