package dev.bellows.core.internal.formats.text;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.WeightScale;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.shorts.ShortArrayList;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Collects vertex weights exactly as they are written, and then scales them to whole numbers. */
public final class WeightColumn {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d{1,9})?");
  private static final Pattern DECIMAL_COMMA = Pattern.compile("[+-]?\\d+,\\d+([eE][+-]?\\d+)?");

  /** Both hold any {@code double}, and bound the arithmetic that one weight can cause. */
  private static final int MAX_CHARS = 400;

  private static final int MAX_EXPONENT = 400;

  private static final int LONG_DIGITS = 19;

  /**
   * Weights that are rounded on request sum to about 10^15 at most, which solvers that use doubles
   * hold exactly.
   */
  private static final int ROUNDED_DIGITS = 15;

  // A weight is its digits divided by ten to its scale, unless it is among the long ones.
  private final LongArrayList digits = new LongArrayList();
  private final ShortArrayList scales = new ShortArrayList();
  private final Int2ObjectMap<BigDecimal> longOnes = new Int2ObjectOpenHashMap<>();

  /**
   * Whole-number weights, whose absolute values sum to less than 2^63, and what they are worth. If
   * they were rounded without being asked for, the exact ones come with them.
   */
  @SuppressWarnings("ArrayRecordComponent") // Handed over once, and too large to copy.
  public record Scaled(long[] weights, WeightScale scale, @Nullable IntFunction<BigDecimal> exact) {
    public Scaled(long[] weights, WeightScale scale) {
      this(weights, scale, null);
    }
  }

  /**
   * Reads a whole, decimal or scientific number.
   *
   * @throws NumberFormatException with the end of a sentence that starts "the weight 'TEXT' "
   */
  public static BigDecimal parse(String text) {
    if (text.length() > MAX_CHARS) {
      throw new NumberFormatException("has more than " + MAX_CHARS + " characters");
    }
    if (!NUMBER.matcher(text).matches()) {
      throw new NumberFormatException(
          DECIMAL_COMMA.matcher(text).matches()
              ? "has a comma, which could mark decimals or thousands; write a decimal point, and no separators"
              : "is not a number");
    }
    BigDecimal value = new BigDecimal(text).stripTrailingZeros();
    if (Math.abs(value.scale()) > MAX_EXPONENT) {
      throw new NumberFormatException("has an exponent beyond " + MAX_EXPONENT);
    }
    return value;
  }

  public int size() {
    return digits.size();
  }

  public void add(long weight) {
    digits.add(weight);
  }

  /** Adds what {@link #parse} has returned. */
  public void add(BigDecimal weight) {
    digits.add(0);
    set(size() - 1, weight);
  }

  /** Replaces a weight with what {@link #parse} has returned. */
  public void set(int vertex, BigDecimal weight) {
    BigInteger unscaled = weight.unscaledValue();
    if (unscaled.bitLength() >= Long.SIZE) {
      longOnes.put(vertex, weight);
      return;
    }
    longOnes.remove(vertex);
    digits.set(vertex, unscaled.longValue());
    if (weight.scale() != 0 || vertex < scales.size()) {
      while (scales.size() <= vertex) {
        scales.add((short) 0);
      }
      scales.set(vertex, (short) weight.scale());
    }
  }

  public BigDecimal get(int vertex) {
    BigDecimal longOne = longOnes.get(vertex);
    return longOne != null
        ? longOne
        : BigDecimal.valueOf(
            digits.getLong(vertex), vertex < scales.size() ? scales.getShort(vertex) : 0);
  }

  /**
   * Returns whole numbers in the same proportions. Whole weights that fit stay as they are.
   *
   * @param name what to call the file in a message
   * @param options say what becomes of weights that cannot be held exactly
   */
  public Scaled scale(String name, ReadOptions options) throws BadInputException {
    Scaled nearest = nearest();
    if (!nearest.scale().isRounded()) {
      return nearest;
    }
    int decimals = decimals();
    if (options.rounding()) {
      BigDecimal total = total();
      return inUnitsOf(
          BigDecimal.ONE.scaleByPowerOfTen(total.precision() - total.scale() - ROUNDED_DIGITS));
    } else if (!options.exactWeights() && decimals > 0) {
      return nearest;
    }
    throw new BadInputException(
        name
            + ": the weights cannot be held exactly in 64 bits: as whole numbers they sum to "
            + new BigDecimal(
                total().movePointRight(decimals).toBigIntegerExact().divide(commonFactor(decimals)),
                new MathContext(2))
            + ", and the limit is 9.2E+18; --round-weights rounds them");
  }

  /** Returns whole numbers in the same proportions, or else the nearest that 64 bits hold. */
  public Scaled nearest() {
    if (scales.isEmpty() && longOnes.isEmpty() && digitsFit()) {
      return new Scaled(digits.toLongArray(), WeightScale.ONE);
    }
    int decimals = decimals();
    BigDecimal total = total();
    BigInteger sum = total.movePointRight(decimals).toBigIntegerExact();
    BigInteger factor = fits(sum) ? BigInteger.ONE : commonFactor(decimals);
    if (fits(sum.divide(factor))) {
      return inUnitsOf(new BigDecimal(factor, decimals));
    }
    BigDecimal unit =
        BigDecimal.ONE.scaleByPowerOfTen(total.precision() - total.scale() - LONG_DIGITS);
    // Rounding adds at most one unit to each weight.
    Scaled rounded =
        inUnitsOf(
            fits(total.divide(unit).toBigInteger().add(BigInteger.valueOf(size() + 1L)))
                ? unit
                : unit.scaleByPowerOfTen(1));
    return new Scaled(rounded.weights(), rounded.scale(), this::get);
  }

  private int decimals() {
    return IntStream.range(0, size()).map(v -> get(v).scale()).reduce(0, Math::max);
  }

  private BigDecimal total() {
    return IntStream.range(0, size())
        .mapToObj(v -> get(v).abs())
        .reduce(BigDecimal.ZERO, BigDecimal::add);
  }

  private boolean digitsFit() {
    long sum = 0;
    for (int v = 0; v < size() && sum >= 0; v++) {
      long weight = digits.getLong(v);
      sum = weight == Long.MIN_VALUE ? -1 : sum + Math.abs(weight);
    }
    return sum >= 0;
  }

  private static boolean fits(BigInteger sum) {
    return sum.bitLength() < Long.SIZE;
  }

  private BigInteger commonFactor(int decimals) {
    BigInteger factor = BigInteger.ZERO;
    for (int v = 0; v < size() && !factor.equals(BigInteger.ONE); v++) {
      factor = factor.gcd(get(v).movePointRight(decimals).toBigIntegerExact());
    }
    return factor;
  }

  private Scaled inUnitsOf(BigDecimal unit) {
    long[] weights = new long[size()];
    BigDecimal error = BigDecimal.ZERO;
    for (int v = 0; v < weights.length; v++) {
      BigDecimal weight = get(v);
      long nearest = weight.divide(unit, 0, RoundingMode.HALF_EVEN).longValueExact();
      // However light, a positive vertex is worth taking when it is free.
      weights[v] = weight.signum() > 0 ? Math.max(1, nearest) : nearest;
      error = error.add(weight.subtract(unit.multiply(BigDecimal.valueOf(weights[v]))).abs());
    }
    return new Scaled(
        weights, new WeightScale(unit, error.round(new MathContext(2, RoundingMode.UP))));
  }
}
