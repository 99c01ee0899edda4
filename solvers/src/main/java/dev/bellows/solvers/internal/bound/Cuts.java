package dev.bellows.solvers.internal.bound;

import java.util.SplittableRandom;

/** Finds cliques for a {@link Relaxation}. */
interface Cuts {
  /**
   * Adds cliques that hold v, and returns the work.
   *
   * @param always whether v is to be in one even if none is violated
   */
  long separate(int v, boolean always, SplittableRandom random);
}
