package dev.bellows.cli.internal.console;

import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.job.ResultKeys;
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

  /** Says how far a search has come, in the units of the input. */
  public static String progress(BigDecimal weight, BigDecimal upperBound) {
    return "weight %s, bound %s, gap %s"
        .formatted(
            grouped(weight),
            grouped(upperBound),
            percent(ResultKeys.gapPercent(weight, upperBound)));
  }

  /** Never rounds a gap to zero, which would read as optimal. */
  public static String percent(BigDecimal gap) {
    double value = gap.doubleValue();
    if (value < 0.01) {
      return gap.signum() == 0 ? "0%" : "<0.01%";
    }
    return String.format(Locale.ROOT, value < 10 ? "%.2f%%" : "%.1f%%", gap);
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
