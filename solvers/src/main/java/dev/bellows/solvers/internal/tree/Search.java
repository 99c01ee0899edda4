package dev.bellows.solvers.internal.tree;

import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Proof;
import java.util.Optional;
import java.util.SplittableRandom;

/** One way to search one graph. Work is in billionths of a unit, and is charged to the budget. */
public interface Search {
  /** The estimate of a sample that was cut short. */
  double ENDLESS = 1e18;

  /** Returns about the units that its first nodes take, for each vertex of the graph. */
  double startWorkPerVertex();

  /** Returns the whole tree that would prove that no set outweighs {@code toBeat}. */
  Subtree plant(long toBeat, Budget budget);

  /**
   * Returns a random guess at the work of that tree, which only steers and never ends a search. It
   * gives up once that is seen to be above {@code most}.
   */
  double estimate(long toBeat, double most, SplittableRandom random, Budget budget);

  /**
   * Returns whether a linear relaxation guides it. It then dives to good sets even where it proves
   * nothing, and its samples hold across a narrow gap, where others miss the few deep paths.
   */
  default boolean isGuided() {
    return false;
  }

  /** Returns why no set outweighs a value for which its tree is exhausted, if it can tell. */
  default Optional<Proof> proof(long toBeat) {
    return Optional.empty();
  }

  /** Returns vertices of the whole graph on which it is good to branch, one after another. */
  int[] branching(long toBeat);
}
