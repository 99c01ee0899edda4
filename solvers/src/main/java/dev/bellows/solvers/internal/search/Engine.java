package dev.bellows.solvers.internal.search;

/**
 * One way to improve the set or the bound of a component, a slice of time after another. All but
 * {@link #run} must be quick, and may be asked while another thread runs the engine.
 */
public interface Engine {
  double NEVER = Double.POSITIVE_INFINITY;

  /**
   * A proof counts as within reach if its forecast is at most this many times the time left.
   * Forecasts err both ways, and a proof is worth more than a somewhat better bound.
   */
  double OPTIMISM = 2;

  EngineName name();

  /**
   * Returns the time that it deserves beside other engines, where 1 is usual, and 0 is none.
   *
   * @param reach the seconds that are left, summed over the threads
   */
  double share(double reach);

  /** Returns a guess at the seconds on one thread that a proof still needs. */
  default double forecast() {
    return NEVER;
  }

  /** Returns the factor on its time as the favourite. */
  default double favor() {
    return 1;
  }

  /** Returns the seconds of its next slice, if that cannot be cut short without loss. */
  default double leastSlice() {
    return 0;
  }

  /** Returns whether a pause loses its work, so that it should keep threads that are spare. */
  default boolean restarts() {
    return false;
  }

  /** Returns whether several threads may be in {@link #run} at once. */
  default boolean concurrent() {
    return false;
  }

  /**
   * Returns how many threads its next slice should have, of those given.
   *
   * @param favorite whether it is expected to be the first to find a proof
   */
  default int width(int threads, boolean favorite) {
    return 1;
  }

  /** Works for a slice, and returns the nodes, moves or cycles that it has made. */
  long run(Slice slice);

  /** Frees what the garbage collector would not. No slice is running, and none will follow. */
  default void close() {}
}
