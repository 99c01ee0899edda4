package dev.bellows.solvers.internal.spread;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverListener;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.SolverResult;
import java.util.function.BooleanSupplier;

/** A solver that can share one kernel with others of its kind. */
public interface Spreading {
  /** Like {@link Solver#solveAndLift}, and the result holds what the others have found. */
  SolverResult lead(
      Kernel kernel,
      SolverOptions options,
      SolverListener listener,
      BooleanSupplier cancelled,
      Channel channel);

  /** Works on the graph of the leader's kernel, and returns whether that is solved. */
  boolean help(Graph kernel, SolverOptions options, BooleanSupplier cancelled, Channel channel);
}
