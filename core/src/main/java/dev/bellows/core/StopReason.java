package dev.bellows.core;

/** Why reducing ended. */
public enum StopReason {
  /** No vertex is left, so the offset is the optimum. */
  EMPTY,
  /** Cycles stopped paying, or no expansion applies. */
  STALLED,
  /** The time limit was reached. */
  TIME_LIMIT,
  /** The cycle limit was reached. */
  MAX_CYCLES,
  /** The caller cancelled. */
  CANCELLED
}
