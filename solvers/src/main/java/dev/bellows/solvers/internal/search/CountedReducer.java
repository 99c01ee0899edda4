package dev.bellows.solvers.internal.search;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Progress;
import dev.bellows.core.ProgressListener;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.ResumableReducer;
import dev.bellows.core.StopReason;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/**
 * A reduction that charges its work to a budget, and ends at the same point in every counted run.
 */
public final class CountedReducer implements AutoCloseable {
  private final ResumableReducer reducer;
  private volatile Budget limit;
  private long charged;

  /**
   * @param limit ends the reduction for good
   */
  public CountedReducer(
      Graph graph, ReducerOptions options, ProgressListener listener, Budget limit) {
    this.limit = limit;
    reducer = new ResumableReducer(graph, options, listener, this::mustEnd);
  }

  /** Reduces on the calling thread, until the options or the budget end it. */
  public static Kernel reduce(Graph graph, ReducerOptions options, Budget budget) {
    try (CountedReducer reducer = new CountedReducer(graph, options, progress -> {}, budget)) {
      reducer.resume(1, budget, () -> false);
      return reducer.progress().snapshot();
    }
  }

  /** During cycles this is asked by several threads in no fixed order, so work cannot end those. */
  private boolean mustEnd() {
    if (progress().phase() == Progress.Phase.FIRST_REDUCTION) {
      charge();
      return limit.spent();
    }
    return limit.interrupted();
  }

  private void charge() {
    long work = (long) (1e9 * progress().work());
    limit.charge(work - charged);
    charged = work;
  }

  /** As {@link ResumableReducer#resume}, within a new limit. */
  public Optional<StopReason> resume(int threads, Budget newLimit, BooleanSupplier pause) {
    limit = newLimit;
    Optional<StopReason> end =
        reducer.resume(
            threads,
            () -> {
              charge();
              return pause.getAsBoolean() || newLimit.spent();
            });
    charge();
    return end;
  }

  public Progress progress() {
    return reducer.progress();
  }

  @Override
  public void close() {
    reducer.close();
  }
}
