package dev.bellows.cli.internal.fleet;

import dev.bellows.core.BadInputException;
import dev.bellows.solvers.ExternalSolvers;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a bridge finds its external programs. */
final class SolverConfigFlag {
  @Option(
      names = "--solver-config",
      paramLabel = "FILE",
      description =
          "Properties file that defines external programs as solvers (default: that of --config).")
  private @Nullable Path file;

  ExternalSolvers load(Settings settings) throws BadInputException {
    return settings.solvers(file);
  }
}
