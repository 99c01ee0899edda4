package dev.bellows.solvers.internal.cpsat;

import java.util.Arrays;

/**
 * Positive weights in a unit so large that a solver which computes with doubles sums them exactly.
 * They are rounded up, so a bound on the scaled weights is one on the real weights as well.
 */
final class ScaledWeights {
  /** Well below 2^53, which leaves room for the rounding and for the solver's tolerances. */
  private static final long LARGEST_TOTAL = 1L << 44;

  private final long[] weights;
  private final long total;
  private final long unit;

  ScaledWeights(long[] weights) {
    this.weights = weights;
    this.total = Arrays.stream(weights).sum();
    long divisor = Arrays.stream(weights).reduce(0, ScaledWeights::gcd);
    this.unit = divisor * divideUp(total / divisor, LARGEST_TOTAL);
  }

  long of(int v) {
    return divideUp(weights[v], unit);
  }

  /** Turns a bound on the scaled weights, a whole number but for noise, into a real one. */
  long realBound(double scaledBound) {
    long units = Math.round(scaledBound);
    return units > total / unit ? total : units * unit;
  }

  private static long gcd(long a, long b) {
    return b == 0 ? a : gcd(b, a % b);
  }

  private static long divideUp(long positive, long divisor) {
    return (positive - 1) / divisor + 1;
  }
}
