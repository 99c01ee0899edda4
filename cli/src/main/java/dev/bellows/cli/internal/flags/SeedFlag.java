package dev.bellows.cli.internal.flags;

import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The seed of all that a command draws at random. */
public final class SeedFlag {
  @Option(
      names = "--seed",
      paramLabel = "S",
      split = ",",
      hideParamSyntax = true,
      description = "Seed (default: 0).")
  private @Nullable List<Long> seeds;

  public long value() {
    return Lists.single(values(), "--seed");
  }

  public List<Long> values() {
    return Lists.orElse(seeds, 0L, "--seed");
  }
}
