package dev.bellows.solvers.internal.tree;

import dev.bellows.solvers.internal.search.Budget;
import java.util.SplittableRandom;

/** One way to search one graph. Work is in units of about a nanosecond. */
public interface Search {
  /**
   * A random guess, which only steers and never ends a search.
   *
   * @param work of the whole tree
   * @param cost of making the guess
   */
  record Estimate(double work, long cost) {
    /** For a guess that was cut short. */
    public static final double ENDLESS = 1e18;
  }

  /** Returns the whole tree. */
  Subtree plant(Goal goal);

  /**
   * Samples the tree that would prove that no set outweighs {@code toBeat}, until it is seen to
   * need more than {@code most} work.
   */
  Estimate estimate(long toBeat, double most, SplittableRandom random, Budget budget);

  /** Returns vertices of the whole graph on which it is good to branch, one after another. */
  int[] branching(long toBeat);
}
