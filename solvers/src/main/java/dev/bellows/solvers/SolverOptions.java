package dev.bellows.solvers;

import dev.bellows.solvers.internal.registry.Selection;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** What a solver may spend. Immutable. */
public final class SolverOptions {
  private static final StopCondition NEVER = (weight, upperBound) -> false;

  private @Nullable Duration timeLimit;
  private OptionalDouble workLimit = OptionalDouble.empty();
  private long seed;
  private int threads = Runtime.getRuntime().availableProcessors();
  private List<String> engines = List.of();
  private @Nullable BitSet initial;
  private OptionalLong cutoff = OptionalLong.empty();
  private StopCondition stop = NEVER;
  private boolean certifies;

  private SolverOptions() {}

  /** Returns 60 seconds, seed 0 and one thread for each core. */
  public static SolverOptions defaults() {
    return new SolverOptions();
  }

  /** Sets the time limit. With none left, zero or less, a solver returns its first solution. */
  public SolverOptions withTimeLimit(Duration limit) {
    return with(copy -> copy.timeLimit = limit.isNegative() ? Duration.ZERO : limit);
  }

  /**
   * Limits the work, summed over the threads. One unit is about a second of one core. With the same
   * graph, seed, threads and work limit, a built-in solver gives the same result on any machine.
   * Its time is then limited only if {@link #withTimeLimit} says so.
   *
   * @throws IllegalArgumentException if it is negative or not finite
   */
  public SolverOptions withWorkLimit(double work) {
    return with(copy -> copy.workLimit = OptionalDouble.of(requireWork(work)));
  }

  static double requireWork(double work) {
    if (!(work >= 0 && Double.isFinite(work))) {
      throw new IllegalArgumentException(
          "the work limit must be finite and not negative, but is " + work);
    }
    return work;
  }

  /** Sets the seed of all random choices. */
  public SolverOptions withSeed(long newSeed) {
    return with(copy -> copy.seed = newSeed);
  }

  /** Sets the most threads to use. */
  public SolverOptions withThreads(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("threads must be at least 1, not " + count);
    }
    return with(copy -> copy.threads = count);
  }

  /**
   * Chooses the engines of a built-in solver, from {@link Solvers#engineNames}. Plain names replace
   * its own, and those after a minus, as in {@code -cp-sat}, are left out.
   *
   * @throws IllegalArgumentException if a name is unknown
   */
  public SolverOptions withEngines(List<String> names) {
    var unused = Selection.ALL.with(names);
    return with(copy -> copy.engines = List.copyOf(names));
  }

  /**
   * Sets an independent set from which the built-in solvers go on, so that their result is no
   * lighter. For {@link Solver#solveAndLift} it is one of the original graph, and that holds of any
   * solver.
   */
  public SolverOptions withInitialSolution(BitSet set) {
    return with(copy -> copy.initial = (BitSet) set.clone());
  }

  /**
   * Lets a built-in solver pass over the sets of at most this weight. If there is no heavier one,
   * it ends with a bound of at most the cutoff. Like the initial solution, it is about the original
   * graph.
   */
  public SolverOptions withCutoff(long weight) {
    return with(copy -> copy.cutoff = OptionalLong.of(weight));
  }

  /** Ends a search as soon as its weight and bound, in the original graph, meet a condition. */
  public SolverOptions withStopCondition(StopCondition condition) {
    return with(copy -> copy.stop = condition);
  }

  /**
   * Returns these options for another graph: without initial solution, cutoff and stop condition.
   */
  public SolverOptions forSubproblem() {
    return with(
        copy -> {
          copy.initial = null;
          copy.cutoff = OptionalLong.empty();
          copy.stop = NEVER;
        });
  }

  SolverOptions certifying() {
    return with(copy -> copy.certifies = true);
  }

  /** Returns whether only those bounds count that {@link Session#certify} can write down. */
  public boolean certifies() {
    return certifies;
  }

  /** Returns the cutoff, if there is one. */
  public OptionalLong cutoff() {
    return cutoff;
  }

  /** Returns the stop condition. By default it is never met. */
  public StopCondition stopCondition() {
    return stop;
  }

  /** Returns a copy of the set to go on from, if there is one. */
  public Optional<BitSet> initialSolution() {
    return Optional.ofNullable(initial).map(set -> (BitSet) set.clone());
  }

  /**
   * Returns the time limit for a solver that counts no work. A work limit gives it a second for
   * each unit.
   */
  public Duration timeLimit() {
    Duration ofWork = Duration.ofNanos((long) (1e9 * workLimit.orElse(Double.MAX_VALUE)));
    if (timeLimit == null) {
      return workLimit.isPresent() ? ofWork : TimeDivision.USUAL_LIMIT;
    }
    return workLimit.isPresent() && ofWork.compareTo(timeLimit) < 0 ? ofWork : timeLimit;
  }

  /** Returns the time limit for a solver that counts its work, if it has one. */
  public Optional<Duration> clockLimit() {
    return workLimit.isPresent() ? Optional.ofNullable(timeLimit) : Optional.of(timeLimit());
  }

  /** Returns the work limit, if there is one. */
  public OptionalDouble workLimit() {
    return workLimit;
  }

  /** Returns the seed. */
  public long seed() {
    return seed;
  }

  /** Returns the most threads to use. */
  public int threads() {
    return threads;
  }

  /** Returns the list of {@link #withEngines}. It is empty for a solver's own. */
  public List<String> engines() {
    return engines;
  }

  private SolverOptions with(Consumer<SolverOptions> change) {
    SolverOptions copy = new SolverOptions();
    copy.timeLimit = timeLimit;
    copy.workLimit = workLimit;
    copy.seed = seed;
    copy.threads = threads;
    copy.engines = engines;
    copy.initial = initial;
    copy.cutoff = cutoff;
    copy.stop = stop;
    copy.certifies = certifies;
    change.accept(copy);
    return copy;
  }
}
