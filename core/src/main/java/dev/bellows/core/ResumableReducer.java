package dev.bellows.core;

import dev.bellows.core.internal.engine.ReductionLoop;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * A reduction that runs in turns, and loses nothing between them. One thread at a time may use it.
 */
public final class ResumableReducer implements AutoCloseable {
  private final ReductionLoop engine;
  private final Progress progress;

  /**
   * Loads the graph. The time limit of the options counts from here, pauses included.
   *
   * @param cancelled ends the reduction for good; asked often and from several threads
   */
  public ResumableReducer(Graph graph, ReducerOptions options, BooleanSupplier cancelled) {
    this.engine = new ReductionLoop(graph, options.settings(), cancelled);
    this.progress = new LoopProgress(graph, engine);
  }

  /**
   * Reduces until {@code pause} is true. The first turn does the whole first reduction.
   *
   * @param threads the most threads for this turn, in place of those in the options
   * @return why reducing has ended for good, or nothing if it has only paused
   */
  public Optional<StopReason> resume(int threads, BooleanSupplier pause) {
    return Optional.ofNullable(engine.run(threads, () -> {}, pause));
  }

  /** Returns the best kernel so far. */
  public Progress progress() {
    return progress;
  }

  /** Ends the further threads. */
  @Override
  public void close() {
    engine.close();
  }
}
