package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import java.util.Arrays;
import java.util.List;

/**
 * Bounds the optimum by the dual of the clique relaxation. Whatever charges the cliques are given,
 * no independent set outweighs the charges plus the weight that they leave uncovered.
 *
 * <p>Good charges are found by coordinate descent on a smoothed dual, with less smoothing in each
 * round. That is done in floating point, but the bound is summed from whole charges, exactly.
 */
public final class RelaxationBound {
  private static final int ROUNDS = 24;
  private static final int PASSES_PER_ROUND = 4;
  private static final double FIRST_SMOOTHING = 0.1;
  private static final double COOLING = 0.85;
  private static final int CLIQUES_BETWEEN_POLLS = 1 << 10;

  /** Terms this many units of smoothing below the largest are too small to matter. */
  private static final double NEGLIGIBLE = -12;

  /** Charges are rounded to this many binary places, where the weights leave room. */
  private static final int FRACTION_BITS = 16;

  private final SearchGraph graph;
  private final List<int[]> cliques;
  private final double[] charges;
  private final double[] uncovered;

  private final long total;

  private RelaxationBound(SearchGraph graph, List<int[]> cliques) {
    this.graph = graph;
    this.cliques = cliques;
    this.charges = new double[cliques.size()];
    this.uncovered = Arrays.stream(graph.weights).asDoubleStream().toArray();
    this.total = Arrays.stream(graph.weights).sum();
  }

  /** Returns the bound that the charges give when the rounds or the budget end. */
  public static long of(SearchGraph graph, List<int[]> cliques, Budget budget) {
    RelaxationBound dual = new RelaxationBound(graph, cliques);
    double smoothing = FIRST_SMOOTHING * dual.total / graph.vertexCount;
    for (int round = 0; round < ROUNDS; round++, smoothing *= COOLING) {
      for (int pass = 0; pass < PASSES_PER_ROUND; pass++) {
        dual.pass(smoothing, budget);
      }
    }
    return dual.exactBound();
  }

  private void pass(double smoothing, Budget budget) {
    for (int c = 0; c < charges.length; c++) {
      if (c % CLIQUES_BETWEEN_POLLS == 0 && budget.spent()) {
        return;
      }
      recharge(c, smoothing);
    }
  }

  /** Sets the charge to a soft maximum of zero and of what the members lack without it. */
  private void recharge(int c, double smoothing) {
    int[] clique = cliques.get(c);
    double largest = -charges[c];
    for (int v : clique) {
      largest = Math.max(largest, uncovered[v]);
    }
    double sum = softTerm((-charges[c] - largest) / smoothing);
    for (int v : clique) {
      sum += softTerm((uncovered[v] - largest) / smoothing);
    }
    double change = largest + smoothing * Math.log(sum);
    charges[c] += change;
    for (int v : clique) {
      uncovered[v] -= change;
    }
  }

  private static double softTerm(double exponent) {
    return exponent < NEGLIGIBLE ? 0 : Math.exp(exponent);
  }

  private long exactBound() {
    int bits = Math.max(0, Math.min(FRACTION_BITS, Long.numberOfLeadingZeros(total) - 1));
    long[] lacking = Arrays.stream(graph.weights).map(weight -> weight << bits).toArray();
    long bound = total << bits;
    for (int c = 0; c < charges.length; c++) {
      // Charging more than the neediest member lacks is waste, and leaving it out averts overflow.
      long neediest = 0;
      for (int v : cliques.get(c)) {
        neediest = Math.max(neediest, lacking[v]);
      }
      long charge = Math.max(0, Math.min((long) Math.scalb(charges[c], bits), neediest));
      for (int v : cliques.get(c)) {
        long paid = Math.min(charge, lacking[v]);
        lacking[v] -= paid;
        bound -= paid;
      }
      bound += charge;
    }
    return bound >> bits;
  }
}
