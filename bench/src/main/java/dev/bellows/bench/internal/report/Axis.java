package dev.bellows.bench.internal.report;

import java.math.BigDecimal;
import java.text.NumberFormat;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;

/** An axis with ticks at round numbers. It runs from its first tick to its last. */
public record Axis(List<BigDecimal> ticks, DoubleUnaryOperator scale) {
  private static final int MAX_STEPS = 8;

  /** A round tick that is closer to the end of a logarithmic axis would crowd the last label. */
  private static final double MIN_TICK_RATIO = 1.6;

  /**
   * Returns a linear axis from zero that reaches {@code max}, in steps of at least {@code finest},
   * a power of 10.
   */
  public static Axis covering(double max, BigDecimal finest) {
    for (BigDecimal power = finest; ; power = power.movePointRight(1)) {
      for (int factor : new int[] {1, 2, 5}) {
        BigDecimal step = power.multiply(BigDecimal.valueOf(factor));
        double steps = Math.ceil(max / step.doubleValue());
        if (steps <= MAX_STEPS) {
          return new Axis(
              IntStream.rangeClosed(0, Math.max((int) steps, 1))
                  .mapToObj(tick -> step.multiply(BigDecimal.valueOf(tick)))
                  .toList(),
              DoubleUnaryOperator.identity());
        }
      }
    }
  }

  /** Returns a logarithmic axis from a power of 10 below {@code min} to exactly {@code max}. */
  public static Axis logarithmic(double min, double max) {
    int exponent = (int) Math.floor(Math.log10(Math.min(min, max / 10)));
    List<BigDecimal> ticks = new ArrayList<>();
    for (BigDecimal power = BigDecimal.ONE.scaleByPowerOfTen(exponent);
        power.doubleValue() < max;
        power = power.movePointRight(1)) {
      ticks.add(power);
      ticks.add(power.multiply(BigDecimal.valueOf(3)));
    }
    ticks.removeIf(tick -> tick.doubleValue() * MIN_TICK_RATIO > max);
    ticks.add(BigDecimal.valueOf(max));
    return new Axis(ticks, Math::log);
  }

  /** Returns where a value lies, from 0 at the first tick to 1 at the last. */
  double fraction(double value) {
    double first = scale.applyAsDouble(ticks.get(0).doubleValue());
    double last = scale.applyAsDouble(ticks.get(ticks.size() - 1).doubleValue());
    return (scale.applyAsDouble(value) - first) / (last - first);
  }

  static String label(BigDecimal tick) {
    NumberFormat format = NumberFormat.getInstance(Locale.US);
    format.setMaximumFractionDigits(Math.max(tick.scale(), 0));
    return format.format(tick);
  }
}
