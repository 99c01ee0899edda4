package dev.bellows.cli.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.solvers.ExternalSolvers;
import dev.bellows.solvers.Solvers;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The programs that {@code --solver} may name, and what happens if one fails. */
public final class ExternalSolverFlags {
  @Option(
      names = "--solver-config",
      paramLabel = "FILE",
      description = "Properties file that defines external programs as solvers.")
  private @Nullable Path config;

  @Option(
      names = "--no-fallback",
      description = "Fail if the external program fails, instead of using the default solver.")
  private boolean noFallback;

  /** Reads the config file, if one is given. */
  public ExternalSolvers load() throws BadInputException {
    return config == null ? ExternalSolvers.none() : ExternalSolvers.load(config);
  }

  public boolean fallback() {
    return !noFallback;
  }

  /** Returns the warning that a program has failed and the job goes on. */
  public static String fellBack(String failure) {
    return failure + " (falling back to " + Solvers.byDefault().name() + ")";
  }
}
