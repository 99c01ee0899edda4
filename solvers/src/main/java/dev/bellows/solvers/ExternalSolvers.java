package dev.bellows.solvers;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.external.Baseline;
import dev.bellows.solvers.internal.external.FallbackSolver;
import dev.bellows.solvers.internal.external.SolverConfig;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;

/** Other people's programs as named solvers, next to the built-in ones. Immutable. */
public final class ExternalSolvers {
  private final Map<String, Solver> programs;

  private ExternalSolvers(Map<String, Solver> programs) {
    this.programs = programs;
  }

  /** Returns the built-in solvers alone. */
  public static ExternalSolvers none() {
    return new ExternalSolvers(Map.of());
  }

  /**
   * Reads the {@code solver.NAME.*} keys of a properties file, and leaves other keys alone.
   *
   * @throws BadInputException if the file is unreadable, an entry is wrong or a program is missing
   */
  public static ExternalSolvers load(Path file) throws BadInputException {
    return new ExternalSolvers(SolverConfig.read(file));
  }

  /** Returns a bound on the optimum that is quick to prove, for a set that came without one. */
  public static long upperBound(Graph graph) {
    return Baseline.of(graph, SolverOptions.defaults().timeLimit(), () -> false).upperBound();
  }

  /** Returns the names that {@link #named} accepts. */
  public List<String> names() {
    return Stream.concat(Solvers.names().stream(), programs.keySet().stream().sorted()).toList();
  }

  /**
   * Returns a program or a built-in solver. If a program gives no valid set, solving throws {@link
   * UncheckedIOException} with a cause that says why.
   *
   * @throws IllegalArgumentException if there is none of that name
   */
  public Solver named(String name) {
    if (!names().contains(name)) {
      throw new IllegalArgumentException(
          "unknown solver '" + name + "'; choose from " + String.join(", ", names()));
    }
    Solver program = programs.get(name);
    return program == null ? Solvers.named(name) : program;
  }

  /**
   * Like {@link #named}, but {@link Solvers#byDefault} takes over from a program that fails.
   *
   * @param onFailure is told why, before that happens
   */
  public Solver withFallback(String name, Consumer<String> onFailure) {
    return programs.containsKey(name) ? new FallbackSolver(named(name), onFailure) : named(name);
  }
}
