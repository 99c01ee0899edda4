package dev.bellows.cli.internal.flags;

import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.core.io.ReadOptions;
import picocli.CommandLine.Option;

/** Whether a command is about cliques. */
public final class CliqueFlag {
  @Option(
      names = "--clique",
      description =
          "The solution is a clique. Unlike --complement, this suits large sparse graphs.")
  private boolean clique;

  /** Returns what the solution is, or refuses flags that contradict each other. */
  public SetKind kind(SolutionFlags solution, ReadOptions reading) {
    if (clique && (solution.cover() || reading.complement())) {
      throw new UsageException("--clique does not go with --vertex-cover or --complement");
    }
    return clique ? SetKind.CLIQUE : solution.cover() ? SetKind.COVER : SetKind.INDEPENDENT;
  }
}
