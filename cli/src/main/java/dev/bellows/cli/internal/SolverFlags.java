package dev.bellows.cli.internal;

import dev.bellows.solvers.Solver;
import dev.bellows.solvers.Solvers;
import java.util.Iterator;
import picocli.CommandLine.Option;

/** The choice of a solver. */
public final class SolverFlags {
  @Option(
      names = "--solver",
      paramLabel = "NAME",
      completionCandidates = Names.class,
      description = "Solver for the kernel: ${COMPLETION-CANDIDATES} (default: ${DEFAULT-VALUE}).")
  private String name = Solvers.byDefault().name();

  /** Returns the solver, or refuses its name. */
  public Solver solver() {
    return UsageException.ifRefused(() -> Solvers.named(name));
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Solvers.names().iterator();
    }
  }
}
