package dev.bellows.core.internal.engine;

/** A way to reduce a graph once, and then to go on shrinking it in cycles. */
interface Strategy extends AutoCloseable {
  long WHOLE_ROUND = Long.MAX_VALUE;

  /** Applies the forward rules to the whole input. */
  void reduceFirst();

  /**
   * Whether the first reduction, to spare edges, has refused steps that open others which take
   * those edges away again. No verdict on a single step can see that.
   */
  default boolean sparesInVain() {
    return false;
  }

  /**
   * Runs a round of a few cycles, or a part of one, and leaves the best kernel in the graph. Where
   * a round is parted changes nothing in its course.
   *
   * @param maxCycles the most cycles of a round that begins now; at least 1 then
   * @param stride about the work after which to return within a round, or {@link #WHOLE_ROUND}
   * @return the number of cycles run, or -1 if no expansion applies anywhere
   */
  long cycle(long maxCycles, long stride);

  /** Whether the last call of {@link #cycle} has left a part of its round. */
  default boolean isWithinRound() {
    return false;
  }

  /** The work that was not done on the reducer's own graph, in billionths of a unit. */
  default long workElsewhere() {
    return 0;
  }

  /** Takes the gains that were put off, because no cycle will follow. */
  default void finish() {}

  /** Sets the most threads for the cycles to come. */
  default void useThreads(int count) {}

  /** Adds the counts of any further threads. */
  default void addTallies(Tally total) {}

  @Override
  default void close() {}
}
