package dev.bellows.solvers.internal.external;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverListener;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.SolverResult;
import dev.bellows.solvers.Solvers;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.function.BiFunction;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/** Gives the time that a failed program has left to the default solver. */
public final class FallbackSolver implements Solver {
  /** This fraction of the time is kept back, so that some is left after a program that hangs. */
  private static final int RESERVE_DIVISOR = 20;

  private final Solver program;
  private final Consumer<String> onFailure;

  public FallbackSolver(Solver program, Consumer<String> onFailure) {
    this.program = program;
    this.onFailure = onFailure;
  }

  @Override
  public String name() {
    return program.name();
  }

  @Override
  public Solution solve(
      Graph graph,
      SolverOptions options,
      Consumer<Solution> onImprovement,
      BooleanSupplier cancelled) {
    return attempt(options, (solver, time) -> solver.solve(graph, time, onImprovement, cancelled));
  }

  @Override
  public SolverResult solveAndLift(
      Kernel kernel, SolverOptions options, SolverListener listener, BooleanSupplier cancelled) {
    return attempt(
        options, (solver, time) -> solver.solveAndLift(kernel, time, listener, cancelled));
  }

  private <T> T attempt(SolverOptions options, BiFunction<Solver, SolverOptions, T> solve) {
    long started = System.nanoTime();
    Duration limit = options.timeLimit();
    try {
      return solve.apply(
          program, options.withTimeLimit(limit.minus(limit.dividedBy(RESERVE_DIVISOR))));
    } catch (UncheckedIOException e) {
      onFailure.accept(String.valueOf(e.getMessage()));
      Duration left = limit.minusNanos(System.nanoTime() - started);
      return solve.apply(Solvers.byDefault(), options.withTimeLimit(left));
    }
  }
}
