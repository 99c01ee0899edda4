package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Simulated annealing with one move: insert a vertex and evict its neighbours. A move is made if
 * its gain reaches a threshold that was drawn beforehand.
 *
 * <p>Weights are scaled to 32 bits, which halves the memory that a sweep reads. That can cost
 * quality but not truth: whoever takes the set weighs it again.
 */
abstract class Annealer {
  /** No closed neighbourhood has a scaled weight above this, plus one for each vertex. */
  static final int RANGE = 1 << 28;

  private static final int BLOCK = 512;
  private static final int DRAWS = 4 * BLOCK;
  private static final int MAX_STAGES = 128;
  private static final int WORK_BETWEEN_POLLS = 1 << 17;

  /** Beside the edges that it visits, for its mispredicted branches. */
  private static final long WORK_PER_MOVE = 70;

  /** The quantiles of the exponential distribution, which gives the Metropolis rule. */
  private static final float[] EXPONENTIAL = new float[DRAWS];

  static {
    for (int i = 0; i < DRAWS; i++) {
      EXPONENTIAL[i] = (float) -StrictMath.log((i + 0.5) / DRAWS);
    }
  }

  final int[] weights;
  private final int[] thresholds = new int[DRAWS + BLOCK];
  private final SplittableRandom random;

  /** A running count of the vertices and edges visited. */
  long work;

  /** Since the last charge. */
  long moves;

  Annealer(SearchGraph graph, SplittableRandom random) {
    this.random = random;
    this.weights = scaledWeights(graph);
  }

  static Annealer of(SearchGraph graph, BitSet start, SplittableRandom random) {
    return graph.expanded
        ? new EdgeAnnealer(graph, start, random)
        : new RowAnnealer(graph, start, random);
  }

  static int[] scaledWeights(SearchGraph graph) {
    double heaviest = Arrays.stream(graph.closedWeights()).max().orElse(1);
    double scale = Math.scalb(1.0, Math.getExponent(RANGE / heaviest));
    int[] scaled = new int[graph.vertexCount];
    for (int v = 0; v < scaled.length; v++) {
      scaled[v] = Math.max(1, (int) (graph.weights[v] * scale));
    }
    return scaled;
  }

  /**
   * Cools evenly from {@code hot} to {@code cold}, which are fractions of the mean weight in the
   * set, and returns the set that is left when the sweeps or the budget end.
   */
  BitSet cool(double hot, double cold, long sweeps, Budget budget) {
    BitSet start = set();
    double unit = start.stream().mapToLong(v -> weights[v]).average().orElse(1);
    int stages = (int) Math.min(sweeps, MAX_STAGES);
    long charged = 0;
    for (int stage = 1; stage <= stages; stage++) {
      drawThresholds(unit * (hot + (cold - hot) * stage / stages));
      budget.charge(3L * draws());
      for (long left = sweeps * stage / stages - sweeps * (stage - 1) / stages; left > 0; left--) {
        for (int from = 0; from < weights.length; from += BLOCK) {
          sweep(
              from,
              Math.min(from + BLOCK, weights.length),
              thresholds,
              random.nextInt(draws()) - from);
          if (work - charged >= WORK_BETWEEN_POLLS) {
            budget.charge(work - charged + WORK_PER_MOVE * moves);
            charged = work;
            moves = 0;
            if (budget.spent()) {
              return set();
            }
          }
        }
      }
    }
    budget.charge(work - charged + WORK_PER_MOVE * moves);
    return set();
  }

  private void drawThresholds(double temperature) {
    // A small graph reads few thresholds in a stage, and should not pay for many.
    for (int i = 0, count = draws() + Math.min(BLOCK, weights.length); i < count; i++) {
      thresholds[i] = -(int) Math.min(temperature * EXPONENTIAL[random.nextInt(DRAWS)], RANGE);
    }
  }

  private int draws() {
    return weights.length < BLOCK ? BLOCK : DRAWS;
  }

  /** Tries each vertex v of a range against {@code thresholds[v + shift]}. */
  abstract void sweep(int from, int to, int[] thresholds, int shift);

  abstract boolean contains(int v);

  private BitSet set() {
    BitSet set = new BitSet(weights.length);
    for (int v = 0; v < weights.length; v++) {
      if (contains(v)) {
        set.set(v);
      }
    }
    return set;
  }
}
