package dev.bellows.solvers.internal.branching;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.engine.BranchingGraph;
import dev.bellows.core.internal.engine.BranchingGraph.Snapshot;
import dev.bellows.solvers.internal.bound.CliqueCoverBound;
import dev.bellows.solvers.internal.dense.BitGraph;
import dev.bellows.solvers.internal.dense.DenseCheck;
import dev.bellows.solvers.internal.dense.DenseTree;
import dev.bellows.solvers.internal.dense.Tactic;
import dev.bellows.solvers.internal.graph.Components;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.InducedGraph;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Search;
import dev.bellows.solvers.internal.tree.Subtree;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Branch-and-reduce. After each decision the reducer works around it. What is left is bounded,
 * split into components, given to the dense search for a short while, and only then branched on.
 */
final class BranchTree implements Subtree {
  /** Only so many nodes keep their graph, so that their other branch can be given away. */
  private static final int MOST_SNAPSHOTS = 12;

  /** Excluding a vertex removes less than including it, and leaves the larger subtree. */
  private static final double EXCLUDING_SHARE = 0.7;

  /** The work of copying and splitting a node's graph and of choosing a branch, for each entry. */
  private static final long WORK_PER_ENTRY = 150;

  /** A node whose second branch, the one that includes the vertex, may still be open. */
  private static final class Fork {
    final int vertex;
    final int id;
    @Nullable Snapshot snapshot;
    boolean open = true;

    Fork(int vertex, int id, @Nullable Snapshot snapshot) {
      this.vertex = vertex;
      this.id = id;
      this.snapshot = snapshot;
    }
  }

  /** A component that is solved by a tree of its own, whose set is then put into the graph. */
  private record Side(InducedGraph component, Incumbent best, BranchTree tree) {
    Goal goal() {
      return Goal.of(best, 0);
    }
  }

  private final BranchingSearch search;

  /** Turns the goal of the whole tree into that of this one's graph. */
  private final UnaryOperator<Goal> descent;

  private final BranchingGraph graph;
  private final List<Fork> path = new ArrayList<>();
  private final Deque<InducedGraph> sides = new ArrayDeque<>();
  private @Nullable Side side;
  private @Nullable Snapshot split;
  private BooleanSupplier stopped = () -> false;
  private int snapshots;
  private boolean exhausted;
  private long nodes;
  private long workCharged;

  /** Dense attempts that failed at this size are not repeated until the graph is smaller. */
  private double denseBelow = 256;

  BranchTree(BranchingSearch search, UnaryOperator<Goal> descent) {
    Graph input = search.graph();
    this.search = search;
    this.descent = descent;
    this.graph = new BranchingGraph(input, input.edgeCount(), () -> stopped.getAsBoolean());
  }

  @Override
  public boolean explore(Goal goal, Budget turn, BooleanSupplier givenUp) {
    stopped = givenUp;
    while (!exhausted) {
      if (split != null && !solveSides(split, turn)) {
        return false;
      }
      nodes++;
      if (visit(reduce(turn), descent.apply(goal), turn)) {
        backtrack();
      }
      if (turn.spent()) {
        break;
      }
    }
    return exhausted;
  }

  @Override
  public long nodes() {
    return nodes;
  }

  private Snapshot reduce(Budget payer) {
    graph.reduce(search.cycles());
    Snapshot node = graph.snapshot();
    long entries = node.graph().vertexCount() + 2 * node.graph().edgeCount();
    payer.charge(graph.work() - workCharged + WORK_PER_ENTRY * (1 + entries));
    workCharged = graph.work();
    return node;
  }

  /**
   * Follows one random path in place of the search, and returns Knuth's estimate of the tree's
   * work.
   */
  double dive(Goal goal, double most, SplittableRandom random, Budget budget) {
    stopped = budget::interrupted;
    double work = 0;
    for (double count = 1; !budget.spent() && work < most; ) {
      long before = budget.work();
      Snapshot node = reduce(budget);
      boolean done = visit(node, goal, budget);
      work += count * (budget.work() - before);
      if (done) {
        return work;
      } else if (split != null) {
        for (; !sides.isEmpty(); sides.remove()) {
          Side next = open(sides.element());
          work += count * next.tree().dive(next.goal(), most / count, random, budget);
          fold(node, next);
        }
        split = null;
      } else if (random.nextDouble() < EXCLUDING_SHARE) {
        count /= EXCLUDING_SHARE;
      } else {
        count /= 1 - EXCLUDING_SHARE;
        backtrack();
      }
    }
    return Search.ENDLESS;
  }

  /** Returns whether the node is done with. If not, it has been split or branched on. */
  private boolean visit(Snapshot node, Goal goal, Budget payer) {
    Goal here = goal.below(node.offset(), node::lift);
    if (here.toBeat() < 0) {
      here.accept(new BitSet(), 0);
    }
    // The end of a turn must not spoil a node's bound.
    Budget budget = Budget.endless(stopped);
    boolean done =
        CliqueCoverBound.of(node.graph(), budget) <= here.toBeat() || divide(node, here, budget);
    payer.charge(budget.work());
    return done;
  }

  private boolean divide(Snapshot node, Goal here, Budget budget) {
    List<InducedGraph> components = Components.apart(node.graph());
    if (components.size() > 1) {
      sides.addAll(components.subList(0, components.size() - 1));
      split = node;
      return false;
    }
    SearchGraph arrays = new SearchGraph(node.graph());
    if (searchDensely(arrays, here, budget)) {
      return true;
    }
    Branch branch = Branch.choose(arrays);
    boolean kept = search.checked() || snapshots < MOST_SNAPSHOTS;
    snapshots += kept ? 1 : 0;
    path.add(new Fork(branch.vertex(), node.id(branch.vertex()), kept ? node : null));
    graph.push();
    graph.exclude(node.id(branch.vertex()));
    branch.mirrors().forEach(mirror -> graph.exclude(node.id(mirror)));
    return false;
  }

  private boolean searchDensely(SearchGraph arrays, Goal here, Budget budget) {
    int n = arrays.vertexCount;
    if (search.denseWork() == 0
        || n >= denseBelow
        || !BitGraph.suits(n, arrays.targets.length / 2)) {
      return false;
    }
    BitGraph matrix = Tactic.THOROUGH.order().matrix(arrays, budget);
    DenseCheck check = search.checked() ? new DenseCheck(arrays) : null;
    long end = budget.work() + search.denseWork();
    boolean solved =
        new DenseTree(matrix, Tactic.THOROUGH, here.toBeat(), check)
            .explore(here, budget.until(() -> budget.work() >= end), stopped);
    denseBelow = solved ? denseBelow * 1.03 : 0.9 * n;
    return solved;
  }

  /** Returns false if the turn ended first. */
  private boolean solveSides(Snapshot node, Budget turn) {
    while (!sides.isEmpty()) {
      if (side == null) {
        side = open(sides.element());
      }
      nodes -= side.tree().nodes;
      boolean solved = side.tree().explore(side.goal(), turn, stopped);
      nodes += side.tree().nodes;
      if (!solved) {
        return false;
      }
      fold(node, side);
      sides.remove();
      side = null;
      if (turn.spent()) {
        return false;
      }
    }
    split = null;
    return true;
  }

  private Side open(InducedGraph component) {
    Incumbent best = new Incumbent(component.graph(), Greedy.independentSet(component.graph()));
    BranchTree tree = new BranchTree(search.of(component.graph()), goal -> goal);
    tree.denseBelow = denseBelow;
    return new Side(component, best, tree);
  }

  private void fold(Snapshot node, Side solved) {
    InducedGraph component = solved.component();
    solved.best().vertices().stream().forEach(v -> graph.include(node.id(component.member(v))));
    for (int v = 0; v < component.graph().vertexCount(); v++) {
      graph.exclude(node.id(component.member(v)));
    }
  }

  private void backtrack() {
    while (!path.isEmpty()) {
      Fork fork = path.get(path.size() - 1);
      graph.pop();
      if (search.checked() && fork.snapshot != null) {
        requireRestored(fork.snapshot);
      }
      if (fork.open) {
        close(fork);
        graph.push();
        graph.include(fork.id);
        return;
      }
      path.remove(path.size() - 1);
    }
    exhausted = true;
  }

  private void requireRestored(Snapshot left) {
    Snapshot now = graph.snapshot();
    if (!now.graph().equals(left.graph()) || now.offset() != left.offset()) {
      throw new AssertionError("branch-and-reduce: the journal has not restored the graph");
    }
  }

  private void close(Fork fork) {
    fork.open = false;
    if (fork.snapshot != null && !search.checked()) {
      fork.snapshot = null;
      snapshots--;
    }
  }

  /** Gives away the highest open branch. */
  @Override
  public @Nullable Subtree split() {
    for (Fork fork : path) {
      if (fork.open && fork.snapshot != null) {
        Snapshot node = fork.snapshot.detached();
        UnaryOperator<Goal> above = descent;
        BranchTree other =
            new BranchTree(
                search.of(node.graph()),
                goal -> above.apply(goal).below(node.offset(), node::lift));
        other.denseBelow = denseBelow;
        other.graph.include(fork.vertex);
        close(fork);
        return other;
      }
    }
    return null;
  }
}
