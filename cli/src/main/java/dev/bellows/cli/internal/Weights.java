package dev.bellows.cli.internal;

import dev.bellows.core.io.WeightScale;
import java.math.BigDecimal;
import java.util.Locale;
import java.util.Optional;

/** Weights in text for people. */
public final class Weights {
  private Weights() {}

  /** Groups the digits before the point, and drops none after it. */
  public static String grouped(BigDecimal weight) {
    return String.format(Locale.ROOT, "%,." + Math.max(0, weight.scale()) + "f", weight);
  }

  /** Returns what must follow a weight of this scale: nothing, unless it is inexact. */
  public static String caveat(WeightScale scale) {
    return scale.isRounded() ? ", weights rounded" : "";
  }

  /** Says what the weights of a METIS file that has been written are worth, unless that is 1. */
  public static Optional<String> unitNote(WeightScale scale) {
    return scale.equals(WeightScale.ONE)
        ? Optional.empty()
        : Optional.of(
            "a written weight of 1 stands for "
                + scale.unit().toPlainString()
                + " in the input"
                + caveat(scale));
  }
}
