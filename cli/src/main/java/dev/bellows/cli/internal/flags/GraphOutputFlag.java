package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.UsageException;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Where a command writes a graph. */
public final class GraphOutputFlag {

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Gzipped if it ends in .gz (default: standard output).")
  private @Nullable Path file;

  /** Returns the file, which {@code parameter} may name too, or null for standard output. */
  public @Nullable Path target(@Nullable Path parameter, Output output) {
    if (parameter != null && file != null) {
      throw new UsageException("name the output once: after the graph, or with --output");
    }
    Path target = file == null ? parameter : file;
    if (target == null && output.json()) {
      throw new UsageException("--json needs --output, or the graph would share standard output");
    }
    return target;
  }
}
