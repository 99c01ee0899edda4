package dev.bellows.core;

import java.util.Locale;

/** Why the search for the answer to a {@link Question} has ended. */
public enum Outcome {
  /** It is proved that no set weighs more than the cutoff. The set is the best that was seen. */
  NONE_ABOVE_CUTOFF,

  /** The set is proved optimal, and so is each rank that was asked for. */
  OPTIMAL,

  /** The weights had to be rounded, and the gap is within that rounding, or 2^-50 of the bound. */
  OPTIMAL_UP_TO_ROUNDING,

  /** The set weighs at least the target. */
  TARGET_REACHED,

  /** The gap is no wider than was asked. */
  GAP_REACHED,

  /** The time was up. */
  TIME_LIMIT,

  /** The work limit was reached. */
  WORK_LIMIT,

  /** The caller stopped it. */
  STOPPED,

  /** The solver ended by itself without a proof, as an external heuristic does. */
  SOLVER_ENDED;

  /** Returns its name in JSON. */
  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }
}
