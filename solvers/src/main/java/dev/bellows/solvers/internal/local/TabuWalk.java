package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * A tabu search like MN/TS (Wu, Hao and Glover). Each step makes the best of the {@link Moves} that
 * is not tabu, even at a loss. Now and then, and when all are tabu, a random vertex is forced in. A
 * run that has long gained nothing is followed by a new one.
 */
final class TabuWalk {
  enum Style {
    /**
     * Many short runs. They start from the vertices on which the fewest have ended, and those also
     * win ties, as in DLS-MC (Pullan and Hoos). That finds a set which lies apart from all other
     * good ones, or hides among vertices of high degree.
     */
    SHORT(8, 1, 200),

    /** Long runs from the incumbent, which drift along its plateaus. */
    COOL(300, 0, 200),

    /**
     * Long runs from random sets, which often run out of moves. That keeps melting a disordered
     * set, until a regular one forms, such as a good code.
     */
    HOT(1000, 2, 2000);

    /** A run ends after so many steps without a gain, for each vertex of the set. */
    final int patience;

    /** The longest tenure grows by this for each listed move. */
    final int tenure;

    /** One step in so many is random. */
    final int stepsPerKick;

    Style(int patience, int tenure, int stepsPerKick) {
      this.patience = patience;
      this.tenure = tenure;
      this.stepsPerKick = stepsPerKick;
    }
  }

  private static final int LEAST_TENURE = 3;
  private static final int TENURE_SPREAD = 5;

  /** A move may lose this part of the set's mean weight: with equal weights, nothing. */
  private static final double SLACK = 0.75;

  /** Penalties start again from 0 here, since sorting by them costs their range. */
  private static final int MOST_PENALTY = 1 << 10;

  private static final int WORK_PER_STEP = 30;
  private static final int RESTART_WORK_PER_VERTEX = 10;

  private final Incumbent incumbent;
  private final Style style;
  private final Moves set;
  private final int[] penalties;

  /** The vertices of the first incumbent. */
  private final int size;

  private long stepsLeft;
  private long bestOfRun;
  private long best;

  /**
   * @param weights as {@link Annealer#scaledWeights} gives them
   */
  TabuWalk(Incumbent incumbent, SearchGraph graph, int[] weights, Style style) {
    this.incumbent = incumbent;
    this.style = style;
    BitSet known = incumbent.vertices();
    long sum = 0;
    for (int v = known.nextSetBit(0); v >= 0; v = known.nextSetBit(v + 1)) {
      sum += weights[v];
    }
    this.size = Math.max(1, known.cardinality());
    this.set = new Moves(graph, weights, (int) (SLACK * sum / size));
    this.penalties = new int[graph.vertexCount];
  }

  /** Returns whether its runs are too short to come within a vertex of the incumbent. */
  boolean lags() {
    return style == Style.SHORT && incumbent.weight() - best > incumbent.weight() / size;
  }

  /** Takes one step, gives the incumbent any heavier set, and returns the work. */
  long step(SplittableRandom random) {
    long before = set.work;
    if (stepsLeft-- == 0) {
      set.start(startingOrder(random));
      set.work += (long) RESTART_WORK_PER_VERTEX * penalties.length;
      bestOfRun = 0;
    } else {
      move(random);
    }
    if (set.weight() > bestOfRun) {
      bestOfRun = set.weight();
      best = Math.max(best, bestOfRun);
      stepsLeft = (long) style.patience * size;
      if (best > incumbent.weight()) {
        incumbent.absorb(set.vertices());
      }
    }
    return WORK_PER_STEP + set.work - before;
  }

  private void move(SplittableRandom random) {
    int v = set.best(penalties, random.nextInt() | 1);
    if (v == Moves.NONE || (below(style.stepsPerKick, random) == 0 && !set.gains(v))) {
      v = below(penalties.length, random);
    }
    if (!set.contains(v)) {
      set.insert(v, LEAST_TENURE + below(TENURE_SPREAD + style.tenure * set.listed(), random));
    }
  }

  /** Unlike {@code nextInt(bound)}, it does not divide. */
  private static int below(int bound, SplittableRandom random) {
    return (int) (((random.nextLong() >>> 32) * bound) >>> 32);
  }

  private int[] startingOrder(SplittableRandom random) {
    int count = penalties.length;
    return switch (style) {
      case SHORT -> {
        penalize();
        yield Greedy.sortedBy(count, v -> penalties[v] + below(2, random));
      }
      case COOL -> {
        BitSet known = incumbent.vertices();
        yield Greedy.sortedBy(count, v -> known.get(v) ? 0 : 1);
      }
      case HOT -> Greedy.sortedBy(count, v -> below(count, random));
    };
  }

  private void penalize() {
    for (int v = 0; v < penalties.length; v++) {
      if (set.contains(v) && ++penalties[v] == MOST_PENALTY) {
        Arrays.fill(penalties, 0);
      }
    }
  }
}
