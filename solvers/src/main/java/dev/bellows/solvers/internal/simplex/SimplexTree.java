package dev.bellows.solvers.internal.simplex;

import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Subtree;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Depth-first branch and bound on the linear relaxation. It takes a column before it drops it. */
final class SimplexTree implements Subtree {
  /** Nodes below those whose bases fill so many bytes share one. */
  private static final long MOST_BYTES = 48 << 20;

  private final Columns columns;
  private final int mostBases;

  /** The highest comes first. */
  private final Deque<LpNode> open = new ArrayDeque<>();

  private final Deque<LpNode> spare = new ArrayDeque<>();
  private long nodes;

  SimplexTree(Columns columns, LpNode root) {
    this(columns, root, (int) (MOST_BYTES / Double.BYTES / columns.rowCount / columns.rowCount));
  }

  SimplexTree(Columns columns, LpNode root, int mostBases) {
    this.columns = columns;
    this.mostBases = mostBases;
    open.add(root);
  }

  @Override
  public boolean explore(Goal goal, Budget turn, BooleanSupplier stopped) {
    do {
      LpNode node = open.getLast();
      nodes++;
      if (node.weight > goal.toBeat()) {
        goal.accept(node.set(), node.weight);
      }
      if (!node.solve(goal.toBeat(), stopped)) {
        open.removeLast();
        if (!open.isEmpty() && !node.sharesBasis(open.getLast())) {
          spare.push(node);
        }
      } else if (open.size() < mostBases) {
        open.add(node.branchInto(spare.isEmpty() ? new LpNode(columns) : spare.pop()));
      } else {
        open.add(node.branchWithoutCopy());
      }
      turn.charge(node.takeWork());
    } while (!open.isEmpty() && !turn.spent());
    return open.isEmpty();
  }

  @Override
  public long nodes() {
    return nodes;
  }

  @Override
  public @Nullable Subtree split() {
    return open.size() < 2 ? null : new SimplexTree(columns, open.removeFirst().copy(), mostBases);
  }
}
