package dev.bellows.bench.internal.solve;

/** How an answer stands to the reference. */
enum Verdict {
  MATCHING,
  BEATING,
  /** The weight is lower, or there is none. */
  MISSING,
  /** The answer and the reference cannot both be true. */
  CONTRADICTING
}
