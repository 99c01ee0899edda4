package dev.bellows.core;

import dev.bellows.core.internal.engine.ReductionLoop;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A reduction that runs in turns. Neither its pauses nor the threads of a turn change its course:
 * it has the cycles, the work and the kernel of {@link Reducer#reduce}. One thread at a time may
 * use it.
 */
public final class ResumableReducer implements AutoCloseable {
  private final @Nullable ReductionLoop engine;
  private final Progress progress;
  private final ProgressListener listener;

  /**
   * Loads the graph. The time limit of the options counts from here, pauses included.
   *
   * @param cancelled ends the reduction for good; asked often and from several threads
   */
  public ResumableReducer(Graph graph, ReducerOptions options, BooleanSupplier cancelled) {
    this(graph, options, progress -> {}, cancelled);
  }

  /**
   * Loads the graph, for a reduction that reports to {@code listener} during its turns.
   *
   * @param cancelled ends the reduction for good. In the first reduction and in turns on one
   *     thread, only the calling thread asks it, at points that do not depend on the clock. So a
   *     limit on {@link Progress#work} gives a repeatable kernel there.
   */
  public ResumableReducer(
      Graph graph, ReducerOptions options, ProgressListener listener, BooleanSupplier cancelled) {
    this.engine =
        graph.isExpanded() ? new ReductionLoop(graph, options.settings(), cancelled) : null;
    this.progress = engine == null ? new UnreducedProgress(graph) : new LoopProgress(graph, engine);
    this.listener = listener;
  }

  /**
   * Reduces until {@code pause} is true. The first turn does the whole first reduction, and every
   * later one does some work before it asks.
   *
   * @param threads the most threads for this turn, in place of those in the options
   * @param pause asked on the calling thread, every few thousandths of a unit of work for each
   *     thread, at points that depend only on the graph, the options and the threads. A pass over
   *     the whole graph is not interrupted.
   * @return why reducing has ended for good, or nothing if it has only paused
   */
  public Optional<StopReason> resume(int threads, BooleanSupplier pause) {
    if (engine == null) {
      return Optional.of(((UnreducedProgress) progress).stopReason());
    }
    return Optional.ofNullable(engine.run(threads, () -> listener.onProgress(progress), pause));
  }

  /** Returns the best kernel so far. */
  public Progress progress() {
    return progress;
  }

  /** Ends the further threads. */
  @Override
  public void close() {
    if (engine != null) {
      engine.close();
    }
  }
}
