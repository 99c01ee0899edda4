package dev.bellows.solvers;

import dev.bellows.solvers.internal.portfolio.BuiltInSolver;
import dev.bellows.solvers.internal.registry.Selection;
import java.time.Duration;
import java.util.List;

/** The built-in solvers. */
public final class Solvers {
  private static final Solver AUTO = builtIn("auto", "-branch-and-reduce");
  private static final List<Solver> ALL =
      List.of(
          AUTO,
          builtIn("exact", "-cp-sat"),
          builtIn("cp-sat", "cp-sat", "local-search", "clique-bound", "relaxation"),
          builtIn(
              "local-search",
              "local-search",
              "plateau-search",
              "tabu-search",
              "clique-bound",
              "relaxation"));

  private Solvers() {}

  private static Solver builtIn(String name, String... engines) {
    return new BuiltInSolver(name, Selection.ALL.with(List.of(engines)), SolverResult::new);
  }

  /** Returns the names that {@link SolverOptions#withEngines} accepts. */
  public static List<String> engineNames() {
    return Selection.NAMES;
  }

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
