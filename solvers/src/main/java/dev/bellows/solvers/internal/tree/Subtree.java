package dev.bellows.solvers.internal.tree;

import dev.bellows.solvers.internal.search.Budget;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** An unfinished part of a search. One thread at a time works on it, and any may go on with it. */
public interface Subtree {
  /**
   * Works until the subtree is exhausted, and then returns true, or until the turn is spent.
   *
   * @param goal the one of the whole tree, or one that stands in for it
   * @param stopped whether the search is being given up, so that long steps should end at once
   */
  boolean explore(Goal goal, Budget turn, BooleanSupplier stopped);

  /** Returns the nodes that it has made so far. */
  long nodes();

  /** Gives away its highest open branches, if it has any to spare. */
  @Nullable Subtree split();
}
