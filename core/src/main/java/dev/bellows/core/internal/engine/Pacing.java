package dev.bellows.core.internal.engine;

/** Sizes the rounds of attempts, and says whether they run as a batch, from recent success. */
final class Pacing {
  static final int MIN_ROUND = 32;
  static final int MAX_ROUND = 2048;

  /** A success in a batch is paid for twice, so batches wait until successes are this rare. */
  private static final double BATCH_BELOW_SUCCESS_RATE = 0.125;

  /** An attempt that finds no expansion costs about this many times less than a cycle. */
  private static final double ATTEMPTS_PER_CYCLE = 8;

  /** The weight that earlier rounds keep when another is recorded. */
  private static final double MEMORY = 0.7;

  /** Threads idle less in a larger batch, but more of its successes get in each other's way. */
  private static final double VERTICES_PER_SUCCESS = 100;

  private static final int MAX_SHARE = 32;
  private static final int VERTICES_PER_SHARED_SPOT = 200;

  private double attempts;
  private double cycles;
  private double successes;

  void record(int roundAttempts, int roundCycles, int roundSuccesses) {
    attempts = MEMORY * attempts + roundAttempts;
    cycles = MEMORY * cycles + roundCycles;
    successes = MEMORY * successes + roundSuccesses;
  }

  boolean batched() {
    return successes < BATCH_BELOW_SUCCESS_RATE * (cycles + attempts / ATTEMPTS_PER_CYCLE);
  }

  int roundSize(int vertices) {
    double size = vertices / VERTICES_PER_SUCCESS * (attempts + 1) / (successes + 1);
    return (int) Math.max(MIN_ROUND, Math.min(size, Math.min(vertices, MAX_ROUND)));
  }

  /** How many spots of a batch a thread takes at a time. */
  int share(int vertices) {
    return Math.min(1 + vertices / VERTICES_PER_SHARED_SPOT, MAX_SHARE);
  }
}
