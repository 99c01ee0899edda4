package dev.bellows.solvers;

import dev.bellows.core.Graph;
import dev.bellows.core.Progress;
import dev.bellows.core.ProgressListener;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.StopReason;
import dev.bellows.solvers.internal.portfolio.BuiltInSolver;
import dev.bellows.solvers.internal.portfolio.ShrinkRate;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** Divides one time limit between reducing and solving. Immutable. */
public final class TimeDivision {
  /** The limit of a job that states none. */
  public static final Duration USUAL_LIMIT = Duration.ofSeconds(60);

  private final @Nullable Duration limit;
  private final @Nullable Duration reduceTime;
  private final Duration reducedBefore;

  private TimeDivision(
      @Nullable Duration limit, @Nullable Duration reduceTime, Duration reducedBefore) {
    this.limit = limit;
    this.reduceTime = reduceTime;
    this.reducedBefore = reducedBefore;
  }

  /**
   * Returns the division of a job's time.
   *
   * @param limit for reducing and solving together; null if only cycles are limited
   * @param reduceTime null to reduce while that pays, for at most {@link Solvers#reduceShare}
   */
  public static TimeDivision of(@Nullable Duration limit, @Nullable Duration reduceTime) {
    return new TimeDivision(limit, reduceTime, Duration.ZERO);
  }

  /** Returns the division of what is left once {@code spent} has passed. */
  public TimeDivision after(Duration spent) {
    return new TimeDivision(limit == null ? null : left(limit, spent), reduceTime, reducedBefore);
  }

  /** Returns the division for going on from a kernel that it has taken {@code reduced} to reach. */
  public TimeDivision resumedAfter(Duration reduced) {
    return new TimeDivision(limit, reduceTime, reduced);
  }

  /**
   * Returns the solver's time. Cycles do not limit it, so without a limit it gets its usual time.
   */
  public Duration solveTime() {
    return limit == null
        ? USUAL_LIMIT.minus(Solvers.reduceShare(USUAL_LIMIT))
        : left(limit, reducedBefore);
  }

  private static Duration left(Duration time, Duration spent) {
    return time.compareTo(spent) > 0 ? time.minus(spent) : Duration.ZERO;
  }

  /**
   * Reduces as {@link Reducer} does, but stops with {@link StopReason#STALLED} once the kernel
   * shrinks so slowly that a solver makes better use of the time.
   *
   * @param options with the most time that reducing may take, usually {@link Solvers#reduceShare}
   * @param total the time limit for reducing and solving together
   */
  public static Reduction reduce(
      Graph graph,
      ReducerOptions options,
      Duration total,
      ProgressListener listener,
      BooleanSupplier cancelled) {
    return reduce(graph, options, new ShrinkRate(total, false), listener, cancelled);
  }

  /**
   * Reduces for the solver of that name, and hands over early unless the reduce time or {@link
   * ReducerOptions#fixesItsEnd} forbids it. {@code auto} and {@code exact} go on reducing by
   * themselves, so they are given a small kernel as soon as it stops shrinking fast.
   *
   * @param solver any name, also that of an external program
   */
  public Reduction reduceFor(
      String solver,
      Graph graph,
      ReducerOptions options,
      ProgressListener listener,
      BooleanSupplier cancelled) {
    Duration most = reduceTime;
    if (limit != null && (most == null || most.compareTo(limit) > 0)) {
      most = most == null ? Solvers.reduceShare(limit) : limit;
    }
    ReducerOptions limited =
        most == null ? options : options.withTimeLimit(left(most, reducedBefore));
    if (limit == null || reduceTime != null || options.fixesItsEnd()) {
      return Reducer.reduce(graph, limited, listener, cancelled);
    }
    boolean eager =
        Solvers.names().contains(solver)
            && Solvers.named(solver) instanceof BuiltInSolver builtIn
            && builtIn.reduces();
    return reduce(graph, limited, new ShrinkRate(solveTime(), eager), listener, cancelled);
  }

  private static Reduction reduce(
      Graph graph,
      ReducerOptions options,
      ShrinkRate rate,
      ProgressListener listener,
      BooleanSupplier cancelled) {
    Reduction reduction =
        Reducer.reduce(
            graph,
            // A handover in such a stage would leave a kernel that is far from reduced.
            options.withParameter("sparing-stages", "0"),
            progress -> {
              listener.onProgress(progress);
              if (progress.phase() == Progress.Phase.CYCLES) {
                rate.record(progress.elapsed(), progress.vertices(), progress.edges());
              }
            },
            () -> rate.tooSlow() || cancelled.getAsBoolean());
    if (reduction.stopReason() != StopReason.CANCELLED || !rate.tooSlow()) {
      return reduction;
    }
    return new Reduction(
        reduction.kernel(),
        reduction.cycles(),
        reduction.elapsed(),
        StopReason.STALLED,
        reduction.ruleStatistics());
  }
}
