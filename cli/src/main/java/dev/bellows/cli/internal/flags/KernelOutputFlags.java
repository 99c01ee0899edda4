package dev.bellows.cli.internal.flags;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command writes a kernel and its trace. */
public final class KernelOutputFlags {

  @Option(
      names = "--kernel",
      paramLabel = "K",
      description =
          "Where to write the kernel, in METIS format, or as a set-packing table if it is not expanded. With several graphs, a folder for NAME.kernel.")
  private @Nullable Path kernelPath;

  @Option(
      names = "--trace",
      paramLabel = "R",
      description =
          "Where to write the trace, which 'lift' needs. With several graphs, a folder for NAME.trace.")
  private @Nullable Path tracePath;

  public @Nullable Path kernel() {
    return kernelPath;
  }

  public @Nullable Path trace() {
    return tracePath;
  }
}
