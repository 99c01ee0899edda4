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

/** Divides one time limit between reducing and solving. */
public final class TimeDivision {
  private TimeDivision() {}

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
   * Reduces for the solver of that name. {@code auto} and {@code exact} go on reducing by
   * themselves, so they are given a small kernel as soon as it stops shrinking fast.
   *
   * @param solver any name, also that of an external program
   */
  public static Reduction reduceFor(
      String solver,
      Graph graph,
      ReducerOptions options,
      Duration total,
      ProgressListener listener,
      BooleanSupplier cancelled) {
    boolean eager =
        Solvers.names().contains(solver)
            && Solvers.named(solver) instanceof BuiltInSolver builtIn
            && builtIn.reduces();
    return reduce(graph, options, new ShrinkRate(total, eager), listener, cancelled);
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
