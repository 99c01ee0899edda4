package dev.bellows.core.internal.question;

import dev.bellows.core.internal.formats.text.WeightColumn;
import java.math.BigDecimal;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.Supplier;

/** Weights as decimal numbers. */
public final class Decimals {
  private Decimals() {}

  /** Gives each value one form, in which a whole number has no exponent. */
  public static BigDecimal plain(BigDecimal number) {
    BigDecimal stripped = number.stripTrailingZeros();
    return stripped.scale() < 0 ? stripped.setScale(0) : stripped;
  }

  /** Returns the exact weight of a set. */
  public static BigDecimal sum(BitSet set, IntFunction<BigDecimal> weights) {
    return plain(set.stream().mapToObj(weights).reduce(BigDecimal.ZERO, BigDecimal::add));
  }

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
