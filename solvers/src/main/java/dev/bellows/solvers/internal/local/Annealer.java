package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Simulated annealing with one move: insert a vertex and evict its neighbours. Gains are kept up to
 * date, so refusing a move, as most are, costs one comparison with a threshold drawn beforehand.
 *
 * <p>Weights are scaled to 32 bits, which halves the memory that a sweep reads. That can cost
 * quality but not truth: whoever takes the set weighs it again.
 */
final class Annealer {
  /** No closed neighbourhood has a scaled weight above this, plus one for each vertex. */
  static final int RANGE = 1 << 28;

  /** Taken off the gain of a vertex in the set, so that it passes no threshold. */
  private static final int IN_SET = 1 << 30;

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

  private final int[] offsets;
  private final int[] targets;
  private final int[] weights;
  private final int[] gain;
  private final int[] thresholds = new int[DRAWS + BLOCK];
  private final SplittableRandom random;
  private long work;

  /** Since the last charge. */
  private long moves;

  Annealer(SearchGraph graph, BitSet start, SplittableRandom random) {
    this.offsets = graph.offsets;
    this.targets = graph.targets;
    this.random = random;
    this.weights = scaledWeights(graph);
    this.gain = weights.clone();
    start.stream().forEach(this::insert);
  }

  static int[] scaledWeights(SearchGraph graph) {
    long heaviest = 1;
    for (int v = 0; v < graph.vertexCount; v++) {
      long around = graph.weights[v];
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        around += graph.weights[graph.targets[i]];
      }
      heaviest = Math.max(heaviest, around);
    }
    double scale = Math.scalb(1.0, Math.getExponent((double) RANGE / heaviest));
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
        for (int from = 0; from < gain.length; from += BLOCK) {
          sweep(from, Math.min(from + BLOCK, gain.length));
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

  /** Returns a running count of the vertices and edges visited. */
  long work() {
    return work;
  }

  private void drawThresholds(double temperature) {
    // A small graph reads few thresholds in a stage, and should not pay for many.
    for (int i = 0, count = draws() + Math.min(BLOCK, gain.length); i < count; i++) {
      thresholds[i] = -(int) Math.min(temperature * EXPONENTIAL[random.nextInt(DRAWS)], RANGE);
    }
  }

  private int draws() {
    return gain.length < BLOCK ? BLOCK : DRAWS;
  }

  private void sweep(int from, int to) {
    int shift = random.nextInt(draws()) - from;
    for (int v = from; v < to; v++) {
      if (gain[v] >= thresholds[v + shift]) {
        insert(v);
      }
    }
    work += to - from;
  }

  private void insert(int v) {
    moves++;
    for (int i = offsets[v]; gain[v] < weights[v]; i++) {
      int u = targets[i];
      if (contains(u)) {
        gain[u] += IN_SET;
        addToNeighbors(u, weights[u]);
      }
    }
    gain[v] -= IN_SET;
    addToNeighbors(v, -weights[v]);
  }

  private boolean contains(int v) {
    return gain[v] < -IN_SET / 2;
  }

  private void addToNeighbors(int v, int change) {
    int end = offsets[v + 1];
    for (int i = offsets[v]; i < end; i++) {
      gain[targets[i]] += change;
    }
    work += end - offsets[v];
  }

  private BitSet set() {
    BitSet set = new BitSet(gain.length);
    for (int v = 0; v < gain.length; v++) {
      if (contains(v)) {
        set.set(v);
      }
    }
    return set;
  }
}
