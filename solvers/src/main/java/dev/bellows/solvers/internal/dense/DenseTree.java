package dev.bellows.solvers.internal.dense;

import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.tree.Goal;
import dev.bellows.solvers.internal.tree.Subtree;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Depth-first branch and bound on bitsets. Once it has reached a depth, it allocates nothing. */
public final class DenseTree implements Subtree {
  private static final long WORK_BETWEEN_POLLS = 100_000;

  private final BitGraph root;
  private final Tactic tactic;
  private final BitSet above;
  private final @Nullable DenseCheck check;
  private final Expander expander;
  private final List<DenseNode> path = new ArrayList<>();
  private int depth;
  private long workCharged;
  private long nodes;

  /**
   * Creates the tree of a whole graph, which is never changed.
   *
   * @param check recomputes the state at each node, if it is given
   */
  public DenseTree(BitGraph graph, Tactic tactic, long toBeat, @Nullable DenseCheck check) {
    this(graph, tactic, new BitSet(), check);
    path.add(expander.root(graph, toBeat));
  }

  /** Creates the tree below a node of the whole graph that has taken no vertex. */
  DenseTree(DenseNode start, Tactic tactic, @Nullable DenseCheck check) {
    this(start.graph, tactic, new BitSet(), check);
    path.add(start);
  }

  private DenseTree(BitGraph root, Tactic tactic, BitSet above, @Nullable DenseCheck check) {
    this.root = root;
    this.tactic = tactic;
    this.above = above;
    this.check = check;
    this.expander = new Expander(root, tactic);
  }

  @Override
  public boolean explore(Goal goal, Budget turn, BooleanSupplier stopped) {
    do {
      nodes += advance(goal, check != null ? 1 : WORK_BETWEEN_POLLS);
      turn.charge(expander.work() - workCharged);
      workCharged = expander.work();
    } while (depth >= 0 && !turn.spent());
    return depth < 0;
  }

  @Override
  public long nodes() {
    return nodes;
  }

  private long advance(Goal goal, long work) {
    long toBeat = goal.toBeat();
    long made = 0;
    for (long limit = expander.work() + work; depth >= 0 && expander.work() < limit; ) {
      DenseNode parent = path.get(depth);
      if (parent.branches == 0) {
        depth--;
        continue;
      }
      made++;
      DenseNode child = node(depth + 1);
      int size = expander.branch(parent, child, toBeat);
      if (check != null) {
        check.node(setAbove(depth + 1), child, toBeat);
      }
      if (child.branches > 0) {
        depth++;
      } else if (size == 0 && child.weight > toBeat) {
        goal.accept(setAbove(depth + 1), child.weight);
        break;
      }
    }
    return made;
  }

  private DenseNode node(int level) {
    if (level == path.size()) {
      path.add(new DenseNode(root.words));
    }
    return path.get(level);
  }

  /** Returns the set of the node at that level of the path. */
  private BitSet setAbove(int level) {
    BitSet set = (BitSet) above.clone();
    for (int i = 0; i < level; i++) {
      set.set(path.get(i).taken);
    }
    return set;
  }

  /** Gives away half of the branches of the highest node that has any to spare. */
  @Override
  public @Nullable Subtree split() {
    int level = 0;
    while (level < depth && path.get(level).branches == 0) {
      level++;
    }
    if (level >= depth) {
      return null;
    }
    DenseNode node = path.get(level);
    // Only the root's graph is never written again.
    BitGraph graph = node.graph.equals(root) ? root : node.graph.copy();
    DenseTree other = new DenseTree(graph, tactic, setAbove(level), check);
    other.node(0).graph = graph;
    node.splitInto(other.node(0));
    return other;
  }
}
