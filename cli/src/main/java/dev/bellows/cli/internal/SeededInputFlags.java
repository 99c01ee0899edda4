package dev.bellows.cli.internal;

import dev.bellows.core.io.ReadOptions;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The input flags, with {@code --seed} for a command that has no other use for one. */
final class SeededInputFlags {
  @Mixin private InputFlags input;

  @Option(
      names = "--seed",
      paramLabel = "S",
      description = "Seed of --random-weights, as in other commands (default: 0).")
  private long seed;

  ReadOptions options() {
    return input.options(seed);
  }
}
