package dev.bellows.cli.internal.flags;

import dev.bellows.core.BadInputException;
import dev.bellows.solvers.ExternalSolvers;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a bridge finds its external programs. */
public final class SolverConfigFlag {
  @Option(
      names = "--solver-config",
      paramLabel = "FILE",
      description =
          "Properties file that defines external programs as solvers (default: that of --config, if any).")
  private @Nullable Path file;

  /** Reads the solvers of the flag's file, or else those of {@code settingsFile}. */
  public ExternalSolvers load(@Nullable Path settingsFile) throws BadInputException {
    Path source = file == null ? settingsFile : file;
    return source == null ? ExternalSolvers.none() : ExternalSolvers.load(source);
  }
}
