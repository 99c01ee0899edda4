package dev.bellows.solvers;

import dev.bellows.solvers.internal.portfolio.BuiltInSolver;
import dev.bellows.solvers.internal.portfolio.Plan;
import java.time.Duration;
import java.util.List;

/** The built-in solvers. */
public final class Solvers {
  private static final Solver AUTO = new BuiltInSolver("auto", Plan.AUTO, SolverResult::new);
  private static final List<Solver> ALL =
      List.of(
          AUTO,
          new BuiltInSolver("exact", Plan.EXACT, SolverResult::new),
          new BuiltInSolver("cp-sat", Plan.CP_SAT, SolverResult::new),
          new BuiltInSolver("local-search", Plan.LOCAL_SEARCH, SolverResult::new));

  private Solvers() {}

  /** Returns the names that {@link #named} accepts. */
  public static List<String> names() {
    return ALL.stream().map(Solver::name).toList();
  }

  /**
   * Returns the solver of that name.
   *
   * @throws IllegalArgumentException if there is none
   */
  public static Solver named(String name) {
    for (Solver solver : ALL) {
      if (solver.name().equals(name)) {
        return solver;
      }
    }
    throw new IllegalArgumentException(
        "unknown solver '" + name + "'; choose from " + String.join(", ", names()));
  }

  /** Returns the solver to use when none is asked for. */
  public static Solver byDefault() {
    return AUTO;
  }

  /**
   * Returns the part of a time limit for reducing and solving that reducing may take. What the
   * reducer leaves of it goes to the solver.
   */
  public static Duration reduceShare(Duration total) {
    return total.dividedBy(2);
  }
}
