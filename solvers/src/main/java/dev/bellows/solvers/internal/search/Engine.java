package dev.bellows.solvers.internal.search;

/**
 * One way to improve the set or the bound of a component, a slice after another. One thread at a
 * time uses it.
 *
 * <p>It has an {@link Incumbent} of its own, which meets the others between slices. It charges all
 * its work to the slice, and looks at no clock. So what it does follows from its seed and its
 * slices.
 */
public interface Engine {
  double NEVER = Double.POSITIVE_INFINITY;

  /**
   * A proof counts as within reach if its forecast is at most this many times the work left.
   * Forecasts err both ways, and a proof is worth more than a somewhat better bound.
   */
  double OPTIMISM = 2;

  /**
   * Returns the work of its next slice that cannot be cut short without loss, or {@link #NEVER} if
   * it can do nothing for now. It must be quick.
   *
   * @param known what all engines have found
   * @param reach as in {@link Slice}
   */
  default double leastSlice(Incumbent known, double reach) {
    return 0;
  }

  Report run(Slice slice);

  /** Returns the engine that its work counts for. Any thread may ask. */
  default EngineName creditedAs(EngineName registered) {
    return registered;
  }

  /** Frees what the garbage collector would not. No slice is running, and none will follow. */
  default void close() {}
}
