package dev.bellows.solvers.internal.bound;

import java.util.Arrays;

/**
 * Covers each vertex of a small graph to its demand by amounts of independent sets, with the least
 * total. The demands are a mixture of independent sets just if that total is at most 1. If it is
 * more, the dual prices show why: no independent set costs more than 1, but the demands do.
 *
 * <p>This is the revised simplex method, with a {@link Diagram} to find the entering set. It works
 * in floating point, so the prices are only a proposal.
 */
final class FractionalColoring {
  private static final double LEAST_EXCESS = 0.004;
  private static final int MOST_PIVOTS_PER_VERTEX = 12;
  private static final double LEAST_GAIN = 1e-3;
  private static final double ZERO = 1e-7;

  /** A price of 1, as a weight for the diagram. */
  private static final int ONE = 1 << 20;

  final double[] prices;

  /** The inverse of the basis, with a column for each vertex. */
  private final double[][] inverse;

  private final double[] amounts;
  private final double[] direction;
  private final int[] weights;
  private int size;
  private int pivots;
  private double total;

  FractionalColoring(int mostVertices) {
    prices = new double[mostVertices];
    inverse = new double[mostVertices][mostVertices];
    amounts = new double[mostVertices];
    direction = new double[mostVertices];
    weights = new int[mostVertices];
  }

  /** Returns whether it has found prices at which the demands cost clearly more than any set. */
  boolean refutes(Diagram sets, double[] demands, int vertexCount) {
    size = vertexCount;
    total = 0;
    for (int v = 0; v < size; v++) {
      Arrays.fill(inverse[v], 0);
      inverse[v][v] = 1;
      prices[v] = 1;
      amounts[v] = demands[v];
      total += demands[v];
    }
    for (pivots = 0; total > 1 + LEAST_EXCESS && pivots < MOST_PIVOTS_PER_VERTEX * size; pivots++) {
      double gain = chooseEntering(sets);
      if (gain < LEAST_GAIN) {
        return true;
      } else if (!pivot(gain)) {
        break;
      }
    }
    return false;
  }

  int pivots() {
    return pivots;
  }

  /** Sets the direction, and returns by how much the total falls with each unit of it. */
  private double chooseEntering(Diagram sets) {
    int cheapest = 0;
    for (int v = 0; v < size; v++) {
      weights[v] = (int) (ONE * prices[v]);
      cheapest = prices[v] < prices[cheapest] ? v : cheapest;
    }
    Arrays.fill(direction, 0);
    if (prices[cheapest] <= -LEAST_GAIN) {
      // A vertex may be covered beyond its demand.
      add(direction, -1, inverse[cheapest]);
      return -prices[cheapest];
    }
    sets.solve(weights);
    double gain = -1;
    for (long set = sets.solution(weights); set != 0; set &= set - 1) {
      int v = Long.numberOfTrailingZeros(set);
      gain += prices[v];
      add(direction, 1, inverse[v]);
    }
    return gain;
  }

  /** Returns false if rounding errors have left no set that could leave. */
  private boolean pivot(double gain) {
    int leaving = -1;
    double step = Double.POSITIVE_INFINITY;
    for (int i = 0; i < size; i++) {
      if (direction[i] > ZERO && amounts[i] < step * direction[i]) {
        step = amounts[i] / direction[i];
        leaving = i;
      }
    }
    if (leaving < 0) {
      return false;
    }
    add(amounts, -step, direction);
    amounts[leaving] = step;
    total -= step * gain;
    double scale = 1 / direction[leaving];
    for (int v = 0; v < size; v++) {
      double factor = inverse[v][leaving] * scale;
      if (Math.abs(factor) > ZERO * ZERO) {
        add(inverse[v], -factor, direction);
        inverse[v][leaving] = factor;
        prices[v] -= gain * factor;
      }
    }
    return true;
  }

  private void add(double[] to, double factor, double[] from) {
    for (int i = 0; i < size; i++) {
      to[i] += factor * from[i];
    }
  }
}
