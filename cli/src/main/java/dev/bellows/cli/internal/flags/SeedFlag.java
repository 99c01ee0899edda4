package dev.bellows.cli.internal.flags;

import picocli.CommandLine.Option;

/** The seed of all that a command draws at random. */
public final class SeedFlag {

  @Option(names = "--seed", paramLabel = "S", description = "Seed (default: 0).")
  private long seed;

  public long value() {
    return seed;
  }
}
