package dev.bellows.solvers.internal.local;

import java.util.SplittableRandom;

/** A search among sets that are too large to be independent, for one that is after all. */
interface Walk {
  /**
   * Takes one step, and gives the incumbent any independent set that is worth a look. Returns the
   * work.
   */
  long step(SplittableRandom random);

  /** Returns whether a new walk would have a better start. */
  default boolean outdated() {
    return false;
  }
}
