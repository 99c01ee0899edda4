package dev.bellows.core.internal.question;

import dev.bellows.core.internal.formats.text.WeightColumn;
import java.math.BigDecimal;
import java.util.function.Supplier;

/** Checks the weights that a program gives. */
public final class Decimals {
  private Decimals() {}

  /** Returns the decimal that a weight prints as. */
  public static BigDecimal weight(double weight, Supplier<String> vertex) {
    if (!Double.isFinite(weight)) {
      throw new IllegalArgumentException("the weight of " + vertex.get() + " is " + weight);
    }
    return weight == (int) weight
        ? BigDecimal.valueOf((int) weight)
        : BigDecimal.valueOf(weight).stripTrailingZeros();
  }

  /** Refuses a weight that no file could have either. */
  public static BigDecimal weight(BigDecimal weight, Supplier<String> vertex) {
    try {
      return WeightColumn.parse(weight.toString());
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("the weight of " + vertex.get() + " " + e.getMessage(), e);
    }
  }
}
