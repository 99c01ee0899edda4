package dev.bellows.core.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.question.Decimals;
import java.math.BigDecimal;

/**
 * How the whole-number weights of a graph relate to those of its file.
 *
 * @param unit what a weight of 1 is worth in the file
 * @param roundingError in the file's units, the most by which rounding has changed the weight of
 *     any set; zero if the weights are exact
 */
public record WeightScale(BigDecimal unit, BigDecimal roundingError) {
  /** The graph has the weights of its file. */
  public static final WeightScale ONE = new WeightScale(BigDecimal.ONE, BigDecimal.ZERO);

  /** Far beyond any {@code double}, and short enough to be written out digit by digit. */
  public static final int MAX_DIGITS = 1_000;

  /** Refuses a unit that is not positive, a negative error, and numbers of absurd length. */
  public WeightScale {
    if (unit.signum() <= 0 || roundingError.signum() < 0) {
      throw new IllegalArgumentException(
          "a weight unit must be positive, and a rounding error not negative");
    }
    unit = Decimals.plain(checked(unit));
    roundingError = Decimals.plain(checked(roundingError));
  }

  /** Reads a scale as traces and records hold it: two decimal numbers without exponents. */
  public static WeightScale parse(String unit, String roundingError) throws BadInputException {
    try {
      return new WeightScale(number(unit, "weight unit"), number(roundingError, "rounding error"));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  private static BigDecimal number(String text, String what) throws BadInputException {
    if (text.length() > 2 * MAX_DIGITS + 1 || !text.matches("\\d+(\\.\\d+)?")) {
      throw new BadInputException("the " + what + " is not a plain decimal number such as 0.01");
    }
    return new BigDecimal(text);
  }

  /** Returns a weight of the graph in the file's units. */
  public BigDecimal valueOf(long weight) {
    return Decimals.plain(unit.multiply(BigDecimal.valueOf(weight)));
  }

  /** Returns an upper bound for the graph as one that holds for the file's own weights. */
  public BigDecimal boundOf(long upperBound) {
    return Decimals.plain(valueOf(upperBound).add(roundingError));
  }

  /** Returns whether weights were rounded, so that an optimum of the graph proves nothing. */
  public boolean isRounded() {
    return roundingError.signum() > 0;
  }

  private static BigDecimal checked(BigDecimal number) {
    if (number.precision() > MAX_DIGITS || Math.abs((long) number.scale()) > MAX_DIGITS) {
      throw new IllegalArgumentException("a weight scale has more than " + MAX_DIGITS + " digits");
    }
    return number;
  }
}
