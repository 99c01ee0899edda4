package dev.bellows.cli.internal.bench;

import java.math.BigDecimal;
import java.text.NumberFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A linear axis from zero, with ticks at round numbers. */
record Axis(BigDecimal step, int steps) {
  private static final int MAX_STEPS = 8;

  /**
   * Returns an axis that reaches {@code max}, in steps of at least {@code finest}, a power of 10.
   */
  static Axis covering(double max, BigDecimal finest) {
    for (BigDecimal power = finest; ; power = power.movePointRight(1)) {
      for (int factor : new int[] {1, 2, 5}) {
        BigDecimal step = power.multiply(BigDecimal.valueOf(factor));
        double steps = Math.ceil(max / step.doubleValue());
        if (steps <= MAX_STEPS) {
          return new Axis(step, Math.max((int) steps, 1));
        }
      }
    }
  }

  /** Returns where a value lies, from 0 at the origin to 1 at the last tick. */
  double fraction(double value) {
    return value / (step.doubleValue() * steps);
  }

  /** Returns the label of each tick, from the origin on. */
  List<String> labels() {
    NumberFormat format = NumberFormat.getInstance(Locale.US);
    return IntStream.rangeClosed(0, steps)
        .mapToObj(tick -> format.format(step.multiply(BigDecimal.valueOf(tick))))
        .toList();
  }
}
