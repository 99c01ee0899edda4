package dev.bellows.solvers.internal.simplex;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.tree.Search;
import dev.bellows.solvers.internal.tree.Subtree;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Branch and bound on the rows of a set packing, if they are few. */
public final class SimplexSearch implements Search {
  /** A pivot, and the memory of a node, grow with the square of this. */
  private static final int MOST_ROWS = 512;

  private static final double ROOT_WORK_PER_CUBED_ROW = 2e-9;

  /** A tree whose sample alone takes more work than this is far too large. */
  private static final long MOST_COST = 250_000_000;

  /** A tree grows about as this power of the gap at its root. */
  private static final int GROWTH_POWER = 5;

  private final SearchGraph graph;
  private @Nullable Root root;

  private record Root(Columns columns, LpNode node) {}

  public SimplexSearch(SearchGraph graph) {
    this.graph = graph;
  }

  public static boolean suits(SearchGraph graph) {
    return graph.cliques.count() > 0
        && graph.cliques.entries() <= Columns.MOST_ENTRIES
        && Columns.rowCount(graph) <= MOST_ROWS;
  }

  private synchronized Root root(Budget budget) {
    if (root == null) {
      Columns columns = new Columns(graph);
      LpNode node = LpNode.root(columns);
      var unused = node.solve(0, budget::interrupted);
      budget.charge(node.takeWork());
      root = new Root(columns, node);
    }
    return root;
  }

  @Override
  public double startWorkPerVertex() {
    double rows = graph.cliques.count();
    return ROOT_WORK_PER_CUBED_ROW * rows * rows * rows / graph.vertexCount;
  }

  @Override
  public Subtree plant(long toBeat, Budget budget) {
    Root start = root(budget);
    return new SimplexTree(start.columns(), start.node().copy());
  }

  /** Knuth's random dive, which mostly goes to the child with the higher bound. */
  @Override
  public double estimate(long toBeat, double most, SplittableRandom random, Budget budget) {
    Root start = root(budget);
    LpNode node = start.node().copy();
    LpNode other = start.node().copy();
    long end = budget.work() + MOST_COST;
    double work = 0;
    double count = 1;
    for (double odds = odds(node, toBeat, budget); odds > 0; ) {
      double ofTaking = odds(node.branchInto(other), toBeat, budget);
      odds = odds(node, toBeat, budget) + ofTaking;
      long step = node.takeWork() + other.takeWork();
      budget.charge(step);
      work += count * step;
      if (work > most || budget.work() > end || budget.spent()) {
        return ENDLESS;
      } else if (random.nextDouble() * odds < ofTaking) {
        node.copyFrom(other);
        count *= odds / ofTaking;
      } else {
        count *= odds / (odds - ofTaking);
      }
    }
    return work;
  }

  /** Solves a node, and returns a guess at the size of its tree, on no scale. */
  private static double odds(LpNode node, long toBeat, Budget budget) {
    boolean open = node.solve(Math.max(toBeat, node.weight), budget::interrupted);
    return open ? StrictMath.pow(1.0 + node.margin(), GROWTH_POWER) : 0;
  }

  @Override
  public boolean isGuided() {
    return true;
  }

  @Override
  public int[] branching(long toBeat) {
    return IntStream.range(0, graph.vertexCount).toArray();
  }
}
