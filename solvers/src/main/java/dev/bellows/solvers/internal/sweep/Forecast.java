package dev.bellows.solvers.internal.sweep;

/**
 * Guesses the work that a sweep has left. How many bits of states a unit of an order's entropy
 * stands for depends on the graph and its weights, so that is learnt on the way.
 */
final class Forecast {
  static final double USUAL_BITS = 1.2;

  /** The bits rise by about this from start to end, as the decided part gets deeper. */
  private static final double RISE = 0.2;

  private static final double WORK_PER_STATE = 8e-8;

  /** The usual bits count as much as this many states that were seen. */
  private static final double DOUBT = 20_000;

  private final Order order;
  private double bits = USUAL_BITS * DOUBT;
  private double entropy = DOUBT;

  /** The sum is a pass over the order, so it is only renewed now and then. */
  private double states;

  private double seenSince;

  Forecast(Order order) {
    this.order = order;
    states = order.states;
  }

  static double of(Order order) {
    return WORK_PER_STATE * order.states;
  }

  /** Takes note of the states that a pass has left. */
  void observe(int step, long count) {
    double weight = count / 10.0;
    bits =
        0.9 * bits
            + weight
                * (63
                    - Long.numberOfLeadingZeros(count)
                    + (double) count / Long.highestOneBit(count)
                    - 1);
    entropy = 0.9 * entropy + weight * order.entropies[step];
    seenSince += count;
    if (seenSince > order.vertices.length) {
      double left = 1 - (double) step / order.vertices.length;
      states = order.statesAfter(step, bits / Math.max(entropy, 1) + RISE * left);
      seenSince = 0;
    }
  }

  double work() {
    return WORK_PER_STATE * states;
  }
}
