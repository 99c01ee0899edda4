package dev.bellows.solvers;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Progress;
import dev.bellows.core.ProgressListener;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.StopReason;
import dev.bellows.solvers.internal.dense.DenseSearch;
import dev.bellows.solvers.internal.graph.Sizes;
import dev.bellows.solvers.internal.policy.Policy;
import dev.bellows.solvers.internal.policy.Policy.Successor;
import dev.bellows.solvers.internal.portfolio.BuiltInSolver;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.CountedReducer;
import dev.bellows.solvers.internal.search.History;
import java.time.Duration;
import java.util.List;
import java.util.OptionalDouble;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Divides one limit of time or work between reducing and solving. Immutable. */
public final class TimeDivision {
  /** The reducer and its kernel each take a copy of the edges, which beyond this is gigabytes. */
  private static final long MOST_REDUCED_EDGES = 64_000_000;

  /** The limit of a job that states none. */
  public static final Duration USUAL_LIMIT = Duration.ofSeconds(60);

  /** The windows of a handover are meant for the first seconds of a JVM, when work is slow. */
  private static final double EARLY_SECONDS_PER_UNIT = 2;

  private final @Nullable Duration limit;
  private final @Nullable Duration reduceTime;
  private final Duration reducedBefore;

  private final OptionalDouble work;

  /**
   * A kernel for a solver.
   *
   * @param work the reducer's, in the units of {@link SolverOptions#withWorkLimit}
   */
  public record Handover(Reduction reduction, double work) {}

  private TimeDivision(
      @Nullable Duration limit,
      @Nullable Duration reduceTime,
      Duration reducedBefore,
      OptionalDouble work) {
    this.limit = limit;
    this.reduceTime = reduceTime;
    this.reducedBefore = reducedBefore;
    this.work = work;
  }

  /**
   * Returns the division of a job's time.
   *
   * @param limit for reducing and solving together; null if only cycles or work are limited
   * @param reduceTime null to reduce while that pays, for at most {@link Solvers#reduceShare}
   */
  public static TimeDivision of(@Nullable Duration limit, @Nullable Duration reduceTime) {
    return new TimeDivision(limit, reduceTime, Duration.ZERO, OptionalDouble.empty());
  }

  /**
   * Also limits the work of reducing and solving together, as {@link SolverOptions#withWorkLimit}
   * does. Reducing may take half of it, and ends there with {@link StopReason#TIME_LIMIT}.
   */
  public TimeDivision withWorkLimit(double units) {
    return new TimeDivision(
        limit, reduceTime, reducedBefore, OptionalDouble.of(SolverOptions.requireWork(units)));
  }

  /** Returns the division of what is left once that much work is done. */
  public TimeDivision afterWork(double spent) {
    return work.isPresent() ? withWorkLimit(Math.max(0, work.getAsDouble() - spent)) : this;
  }

  /** Returns the options with the time and the work that are left for the solver. */
  public SolverOptions limit(SolverOptions options) {
    SolverOptions timed =
        limit == null && work.isPresent() ? options : options.withTimeLimit(solveTime());
    return work.isPresent() ? timed.withWorkLimit(work.getAsDouble()) : timed;
  }

  /** Returns the division of what is left once {@code spent} has passed. */
  public TimeDivision after(Duration spent) {
    return new TimeDivision(
        limit == null ? null : left(limit, spent), reduceTime, reducedBefore, work);
  }

  /** Returns the division for going on from a kernel that it has taken {@code reduced} to reach. */
  public TimeDivision resumedAfter(Duration reduced) {
    return new TimeDivision(limit, reduceTime, reduced, work);
  }

  /**
   * Returns the solver's time. Cycles do not limit it, so without a limit it gets its usual time.
   */
  public Duration solveTime() {
    return limit == null
        ? USUAL_LIMIT.minus(Solvers.reduceShare(USUAL_LIMIT))
        : left(limit, reducedBefore);
  }

  private static double seconds(Duration time) {
    return TimeUnit.NANOSECONDS.convert(time) / 1e9;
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
    Predicate<Progress> stalled = stalled(seconds(total), false, false);
    return reduce(graph, unsparing(options), stalled, listener, Budget.endless(cancelled))
        .reduction();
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
    return handOver(solver, graph, options, listener, cancelled).reduction();
  }

  /** Like {@link #reduceFor}, and also tells of the work. */
  public Handover handOver(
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
    Budget budget = Budget.endless(cancelled);
    if (work.isPresent()) {
      budget = budget.counting(work.getAsDouble() / (reduceTime == null ? 2 : 1));
    }
    if ((limit == null && work.isEmpty()) || reduceTime != null || options.fixesItsEnd()) {
      return reduce(graph, limited, progress -> false, listener, budget);
    }
    boolean eager =
        Solvers.names().contains(solver)
            && Solvers.named(solver) instanceof BuiltInSolver builtIn
            && builtIn.reduces();
    if (eager && Sizes.hasTooManyEdges(graph)) {
      ReducerOptions brief =
          most == null ? options : options.withTimeLimit(left(most, reducedBefore).dividedBy(4));
      return reduceBriefly(graph, brief, listener, work.isPresent() ? budget.share(0.25) : budget);
    }
    double total = work.orElse(seconds(solveTime()));
    return reduce(
        graph, unsparing(limited), stalled(total, eager, work.isPresent()), listener, budget);
  }

  /** Cycles gain little on so many edges, but a first reduction may take most of them away. */
  private static Handover reduceBriefly(
      Graph graph, ReducerOptions options, ProgressListener listener, Budget budget) {
    if (graph.edgeCount() > MOST_REDUCED_EDGES) {
      Kernel kernel = Kernel.unreduced(graph);
      StopReason reason = kernel.graph().vertexCount() == 0 ? StopReason.EMPTY : StopReason.STALLED;
      return new Handover(new Reduction(kernel, 0, Duration.ZERO, reason, List.of()), 0);
    }
    Predicate<Progress> done = progress -> progress.phase() != Progress.Phase.FIRST_REDUCTION;
    return reduce(graph, unsparing(options), done, listener, budget);
  }

  /** A handover in a sparing stage would leave a kernel that is far from reduced. */
  private static ReducerOptions unsparing(ReducerOptions options) {
    return options.withParameter("sparing-stages", "0");
  }

  /**
   * @param eager whether the solver goes on reducing
   */
  private static Predicate<Progress> stalled(double total, boolean eager, boolean counted) {
    History sizes = new History();
    AtomicLong cycles = new AtomicLong(-1);
    return progress -> {
      // A batch of cycles shows its gains only at its end.
      if (cycles.getAndSet(progress.cycles()) == progress.cycles()) {
        return false;
      }
      int vertices = progress.vertices();
      Successor successor =
          !eager
              ? Successor.SOLVES_ONLY
              : DenseSearch.suits(vertices, progress.edges())
                  ? Successor.SEARCHES
                  : Successor.GOES_ON_REDUCING;
      double spent =
          counted ? EARLY_SECONDS_PER_UNIT * progress.work() : seconds(progress.elapsed());
      sizes.record(spent, vertices);
      return Policy.handsOver(sizes, spent, vertices, progress.edges(), total, successor);
    };
  }

  private static Handover reduce(
      Graph graph,
      ReducerOptions options,
      Predicate<Progress> stalled,
      ProgressListener listener,
      Budget budget) {
    try (CountedReducer reducer = new CountedReducer(graph, options, listener, budget)) {
      Progress progress = reducer.progress();
      StopReason reason =
          reducer
              .resume(options.threads(), budget, () -> stalled.test(progress))
              .orElse(budget.spent() ? StopReason.CANCELLED : StopReason.STALLED);
      if (reason == StopReason.CANCELLED && budget.left() == 0) {
        reason = StopReason.TIME_LIMIT;
      }
      return new Handover(
          new Reduction(
              progress.snapshot(),
              progress.cycles(),
              progress.elapsed(),
              reason,
              progress.ruleStatistics()),
          progress.work());
    }
  }
}
