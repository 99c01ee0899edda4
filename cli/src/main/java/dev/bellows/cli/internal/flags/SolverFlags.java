package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.solvers.ExternalSolvers;
import dev.bellows.solvers.Solvers;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The choice of a solver, and of its share of the time. */
public final class SolverFlags {
  @Option(
      names = "--solver",
      paramLabel = "NAME",
      split = ",",
      hideParamSyntax = true,
      completionCandidates = Names.class,
      description =
          "Solver for the kernel: ${COMPLETION-CANDIDATES}, or one from --solver-config (default: auto).")
  private @Nullable List<String> names;

  @Option(
      names = "--reduce-time",
      paramLabel = "T",
      description =
          "Time for reducing; 0 skips it (default: while it pays, at most half of the limit).")
  private @Nullable Duration reduceTime;

  @Option(
      names = "--no-fallback",
      description = "Fail if the external program fails, instead of using the default solver.")
  private boolean noFallback;

  public boolean fallback() {
    return !noFallback;
  }

  /** Returns the warning that a program has failed and the job goes on. */
  public static String fellBack(String failure) {
    return failure + " (falling back to " + Solvers.byDefault().name() + ")";
  }

  /** Returns the time for reducing, if the user has overridden the usual division. */
  public Optional<Duration> reduceTime() {
    return Optional.ofNullable(reduceTime);
  }

  /** Returns the name of the solver, or refuses it if it is not among {@code known}. */
  public String name(ExternalSolvers known) {
    return UsageException.ifRefused(() -> known.named(Lists.single(names(), "--solver"))).name();
  }

  public List<String> names() {
    return Lists.orElse(names, Solvers.byDefault().name(), "--solver");
  }

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Solvers.names().iterator();
    }
  }
}
