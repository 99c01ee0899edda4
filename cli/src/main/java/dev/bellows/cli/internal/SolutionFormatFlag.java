package dev.bellows.cli.internal;

import dev.bellows.core.io.SolutionFormat;
import picocli.CommandLine.Option;

/** The format in which a command writes solutions. */
public final class SolutionFormatFlag {
  @Option(
      names = "--solution-format",
      paramLabel = "FORMAT",
      description = "bits (default): a line of 0 or 1 for each vertex. ids: the chosen vertices.")
  private SolutionFormat format = SolutionFormat.BITS;

  public SolutionFormat format() {
    return format;
  }
}
