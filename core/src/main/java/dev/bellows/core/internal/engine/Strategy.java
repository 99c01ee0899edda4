package dev.bellows.core.internal.engine;

/** A way to reduce a graph once, and then to go on shrinking it in cycles. */
interface Strategy extends AutoCloseable {
  /** Applies the forward rules to the whole input. */
  void reduceFirst();

  /**
   * Runs a few cycles and leaves the best kernel in the graph.
   *
   * @param maxCycles at least 1
   * @return the number of cycles run, or -1 if no expansion applies anywhere
   */
  long cycle(long maxCycles);

  /** Takes the gains that were put off, because no cycle will follow. */
  default void finish() {}

  /** Sets the most threads for the cycles to come. */
  default void useThreads(int count) {}

  /** Adds the counts of any further threads. */
  default void addTallies(Tally total) {}

  @Override
  default void close() {}
}
