package dev.bellows.solvers.internal.tree;

import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Slice;
import dev.bellows.solvers.internal.search.Threads;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One search tree, explored in rounds. In a round each thread has a subtree to itself. Sets and
 * open branches change hands only between rounds and in a fixed order, so counted rounds repeat.
 */
public final class SharedTree {
  /** A thread whose subtree ends waits for the round's end, so rounds are short while many do. */
  private static final double SHORTEST_ROUND = 0.0002;

  private static final double LONGEST_ROUND = 0.008;

  private final Search search;
  private final Goal goal;

  /** A subtree stays here until it is exhausted, so one that fails never passes for a proof. */
  private final List<Subtree> open = new ArrayList<>();

  private boolean planted;
  private double round = SHORTEST_ROUND;
  private long work;

  /** What one thread has to beat in a round, and the best that it has found. */
  private static final class RoundGoal implements Goal {
    long toBeat;
    @Nullable BitSet best;

    RoundGoal(long toBeat) {
      this.toBeat = toBeat;
    }

    @Override
    public long toBeat() {
      return toBeat;
    }

    @Override
    public void accept(BitSet set, long weight) {
      if (weight > toBeat) {
        toBeat = weight;
        best = set;
      }
    }
  }

  public SharedTree(Search search, Goal goal) {
    this.search = search;
    this.goal = goal;
  }

  public long work() {
    return work;
  }

  public boolean exhausted() {
    return planted && open.isEmpty();
  }

  /**
   * Explores until the tree is exhausted, the turn is over or that much work is done in all, and
   * returns the nodes.
   */
  public long explore(Slice slice, long workLimit) {
    if (!planted) {
      open.add(search.plant(goal.toBeat(), slice.limit()));
      planted = true;
    }
    long nodes = 0;
    while (!open.isEmpty()) {
      long before = slice.turn().work();
      long left = workLimit - work;
      splitFor(slice.threads());
      List<Subtree> chosen = List.copyOf(open.subList(0, Math.min(slice.threads(), open.size())));
      nodes -= chosen.stream().mapToLong(Subtree::nodes).sum();
      if (slice.threads() > 1) {
        exploreTogether(chosen, slice, Math.min(round, left / 1e9 / chosen.size()));
      } else if (chosen
          .get(0)
          .explore(
              goal,
              slice.turn().until(() -> slice.turn().work() - before >= left),
              slice.limit()::interrupted)) {
        open.remove(0);
      }
      nodes += chosen.stream().mapToLong(Subtree::nodes).sum();
      work += slice.turn().work() - before;
      if (work >= workLimit || slice.turn().spent()) {
        break;
      }
    }
    return nodes;
  }

  private void splitFor(int threads) {
    for (int i = 0; i < open.size() && open.size() < threads; i++) {
      Subtree other = open.get(i).split();
      if (other != null) {
        open.add(other);
      }
    }
  }

  private void exploreTogether(List<Subtree> subtrees, Slice slice, double length) {
    List<RoundGoal> goals = subtrees.stream().map(subtree -> new RoundGoal(goal.toBeat())).toList();
    List<Budget> turns = subtrees.stream().map(subtree -> slice.limit().fork(length)).toList();
    boolean[] exhausted = new boolean[subtrees.size()];
    Threads.each(
        subtrees.size(),
        i ->
            exhausted[i] =
                subtrees.get(i).explore(goals.get(i), turns.get(i), slice.limit()::interrupted));
    boolean even = subtrees.size() == slice.threads();
    for (int i = 0; i < subtrees.size(); i++) {
      slice.turn().charge(turns.get(i).work());
      RoundGoal found = goals.get(i);
      if (found.best != null) {
        goal.accept(found.best, found.toBeat);
      }
      if (exhausted[i]) {
        open.remove(subtrees.get(i));
        even = false;
      }
    }
    round = even ? Math.min(2 * round, LONGEST_ROUND) : Math.max(round / 2, SHORTEST_ROUND);
  }
}
