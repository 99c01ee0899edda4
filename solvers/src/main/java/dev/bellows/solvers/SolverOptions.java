package dev.bellows.solvers;

import java.time.Duration;
import java.util.BitSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What a solver may spend. Immutable. */
public final class SolverOptions {
  private final Duration timeLimit;
  private final long seed;
  private final int threads;

  private final @Nullable BitSet initial;

  private SolverOptions(Duration timeLimit, long seed, int threads, @Nullable BitSet initial) {
    this.initial = initial;
    this.timeLimit = timeLimit;
    this.seed = seed;
    this.threads = threads;
  }

  /** Returns 60 seconds, seed 0 and one thread for each core. */
  public static SolverOptions defaults() {
    return new SolverOptions(
        Duration.ofSeconds(60), 0, Runtime.getRuntime().availableProcessors(), null);
  }

  /** Sets the time limit. With none left, zero or less, a solver returns its first solution. */
  public SolverOptions withTimeLimit(Duration limit) {
    return new SolverOptions(limit.isNegative() ? Duration.ZERO : limit, seed, threads, initial);
  }

  /** Sets the seed of all random choices. */
  public SolverOptions withSeed(long newSeed) {
    return new SolverOptions(timeLimit, newSeed, threads, initial);
  }

  /** Sets the most threads to use. */
  public SolverOptions withThreads(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + count);
    }
    return new SolverOptions(timeLimit, seed, count, initial);
  }

  /**
   * Sets an independent set from which the built-in solvers go on, so that their result is no
   * lighter. For {@link Solver#solveAndLift} it is one of the original graph, and that holds of any
   * solver.
   */
  public SolverOptions withInitialSolution(BitSet set) {
    return new SolverOptions(timeLimit, seed, threads, (BitSet) set.clone());
  }

  /** A set of the original graph means nothing in its kernel. */
  SolverOptions withoutInitialSolution() {
    return new SolverOptions(timeLimit, seed, threads, null);
  }

  /** Returns a copy of the set to go on from, if there is one. */
  public Optional<BitSet> initialSolution() {
    return Optional.ofNullable(initial).map(set -> (BitSet) set.clone());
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
