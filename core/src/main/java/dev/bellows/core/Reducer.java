package dev.bellows.core;

import dev.bellows.core.internal.engine.ReductionLoop;
import java.util.List;
import java.util.Objects;
import java.util.function.BooleanSupplier;

/**
 * Shrinks a Maximum Weight Independent Set instance to an equivalent kernel. A graph that is not
 * {@link Graph#isExpanded expanded} is left {@link Kernel#unreduced unreduced}.
 */
public final class Reducer {
  private Reducer() {}

  /** Reduces until the graph is empty, improvement stalls or a limit is reached. */
  public static Reduction reduce(Graph graph, ReducerOptions options) {
    return reduce(graph, options, progress -> {}, () -> false);
  }

  /**
   * Reduces, reports progress, and returns the best kernel so far once {@code cancelled} is true.
   *
   * @param cancelled asked often and from several threads, so it must be quick and thread-safe
   */
  public static Reduction reduce(
      Graph graph, ReducerOptions options, ProgressListener listener, BooleanSupplier cancelled) {
    if (!graph.isExpanded()) {
      UnreducedProgress left = new UnreducedProgress(graph);
      return new Reduction(left.snapshot(), 0, left.elapsed(), left.stopReason(), List.of());
    }
    try (ReductionLoop engine = new ReductionLoop(graph, options.settings(), cancelled)) {
      Progress progress = new LoopProgress(graph, engine);
      StopReason reason =
          engine.run(options.settings().threads(), () -> listener.onProgress(progress), null);
      return new Reduction(
          progress.snapshot(),
          progress.cycles(),
          progress.elapsed(),
          Objects.requireNonNull(reason),
          progress.ruleStatistics());
    }
  }
}
