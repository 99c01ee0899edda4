package dev.bellows.cli.internal.flags;

import picocli.CommandLine.Option;

/**
 * Whether a command is about vertex covers. It bears on how a graph is read, and on what is
 * written.
 */
public final class CoverFlag {
  static final String NAME = "--vertex-cover";

  @Option(
      names = NAME,
      description =
          "A solution is the vertices outside the independent set, with all that have a self-loop; report their weight.")
  private boolean cover;

  boolean wanted() {
    return cover;
  }
}
