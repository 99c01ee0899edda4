package dev.bellows.solvers;

import java.time.Duration;

/** What a solver may spend. Immutable. */
public final class SolverOptions {
  private final Duration timeLimit;
  private final long seed;
  private final int threads;

  private SolverOptions(Duration timeLimit, long seed, int threads) {
    this.timeLimit = timeLimit;
    this.seed = seed;
    this.threads = threads;
  }

  /** Returns 60 seconds, seed 0 and one thread for each core. */
  public static SolverOptions defaults() {
    return new SolverOptions(Duration.ofSeconds(60), 0, Runtime.getRuntime().availableProcessors());
  }

  /** Sets the time limit. With none left, zero or less, a solver returns its first solution. */
  public SolverOptions withTimeLimit(Duration limit) {
    return new SolverOptions(limit.isNegative() ? Duration.ZERO : limit, seed, threads);
  }

  /** Sets the seed of all random choices. */
  public SolverOptions withSeed(long newSeed) {
    return new SolverOptions(timeLimit, newSeed, threads);
  }

  /** Sets the most threads to use. */
  public SolverOptions withThreads(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + count);
    }
    return new SolverOptions(timeLimit, seed, count);
  }

  /** Returns the time limit. */
  public Duration timeLimit() {
    return timeLimit;
  }

  /** Returns the seed. */
  public long seed() {
    return seed;
  }

  /** Returns the most threads to use. */
  public int threads() {
    return threads;
  }
}
