package dev.bellows.cli.internal.flags;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The law of random weights. */
public final class WeightLawFlag {
  @Option(
      names = "--random-weights",
      paramLabel = "LAW",
      description =
          "Draw the weights: uniform:MIN:MAX, binomial:TRIALS or unit ('generate' draws uniform:1:200 by default).")
  private @Nullable String law;

  public Optional<String> given() {
    return Optional.ofNullable(law);
  }
}
