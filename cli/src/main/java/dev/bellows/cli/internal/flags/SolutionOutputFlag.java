package dev.bellows.cli.internal.flags;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command writes a solution. */
public final class SolutionOutputFlag {
  @Option(
      names = "--output",
      paramLabel = "SOL",
      description = "Where to write the solution. With several graphs, a folder for NAME.sol.")
  private @Nullable Path file;

  public @Nullable Path path() {
    return file;
  }
}
