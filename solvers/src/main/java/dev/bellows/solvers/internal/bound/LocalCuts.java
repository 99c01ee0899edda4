package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Finds rows of any shape, such as wheels, antiholes and knots of odd cycles: the local cuts of
 * Applegate, Bixby, Chvátal and Cook. Where the values on a {@link Patch} are no mixture of its
 * independent sets, a {@link FractionalColoring} proposes sizes for a row. Its capacity is then
 * found exactly, so the row holds whatever was proposed.
 *
 * <p>Patches cost far more than cliques and cycles. So each round has only a small allowance for
 * them, and each cut earns more. While cuts are rare, the patches grow.
 */
final class LocalCuts {
  private static final int SMALLEST_PATCH = 24;
  private static final int LARGEST_PATCH = 48;

  /** A cut pays for so many patches. */
  private static final int REWARD = 8;

  private static final double GROWTH = 0.5;
  private static final int LONGEST_STRIDE = 20;
  private static final double LEAST_VALUE = 0.05;

  /** Equal demands would stall the simplex method. */
  private static final double JITTER = 1e-4;

  /** Of a member of a row. */
  private static final int LARGEST_SIZE = 60;

  private static final double ROUNDING = 0.02;

  private final int vertexCount;
  private final Relaxation relaxation;
  private final SplittableRandom random;
  private final Patch patch;
  private final Diagram diagram = new Diagram();
  private final FractionalColoring coloring = new FractionalColoring(LARGEST_PATCH);
  private final double[] demands = new double[LARGEST_PATCH];
  private final int[] sizes = new int[LARGEST_PATCH];

  /** In this round. */
  private final BitSet covered = new BitSet();

  private int patches;
  private int cuts;
  private int visited;

  private int center;
  private long allowance;
  private double wanted = SMALLEST_PATCH;

  LocalCuts(SearchGraph graph, Relaxation relaxation, SplittableRandom random) {
    this.vertexCount = graph.vertexCount;
    this.relaxation = relaxation;
    this.random = random;
    this.patch = new Patch(graph, relaxation, random);
  }

  /** Begins a round with so much work, less what the last one has overdrawn. */
  void beginRound(long work) {
    if (patches > 0) {
      wanted += REWARD * cuts < patches ? GROWTH : -GROWTH;
      wanted = Math.max(SMALLEST_PATCH, Math.min(wanted, LARGEST_PATCH));
    }
    allowance = Math.min(allowance, 0) + work;
    covered.clear();
    patches = 0;
    cuts = 0;
    visited = 0;
  }

  /** Returns whether the round goes on. It passes over the graph at most once. */
  boolean hasNext() {
    return allowance > 0 && visited < vertexCount;
  }

  /** Moves on to the next vertex that is worth a patch, looks for a cut, and returns the work. */
  long separateNext() {
    long before = visited;
    while (visited < vertexCount) {
      int stride = 1 + random.nextInt(LONGEST_STRIDE);
      visited += stride;
      center = (center + stride) % vertexCount;
      double value = relaxation.values[center];
      if (!covered.get(center) && value > LEAST_VALUE && value < 1 - LEAST_VALUE) {
        return visited - before + (patches++ == 0 ? patch.indexRows() : 0) + separate();
      }
    }
    return visited - before;
  }

  private long separate() {
    // Sparse graphs gain more from the one kind of patch, and triangulations from the other.
    long work = patch.grow(center, (int) wanted, random.nextBoolean());
    if (patch.size > 0) {
      for (int i = 0; i < patch.size; i++) {
        covered.set(patch.members[i]);
        demands[i] = relaxation.values[patch.members[i]] + JITTER * random.nextDouble();
      }
      boolean fits = diagram.compile(patch.neighbors, patch.size);
      boolean refuted = fits && coloring.refutes(diagram, demands, patch.size);
      long square = (long) patch.size * patch.size;
      work += 30L * diagram.nodes() + 4 * square;
      work += fits ? coloring.pivots() * (200 + 2L * diagram.nodes() + square / 2) : 0;
      if (refuted && addCut()) {
        cuts++;
        allowance += REWARD * work;
      }
    }
    allowance -= work;
    return work;
  }

  /** Returns whether the row is new, and more than a clique. */
  private boolean addCut() {
    roundPrices();
    int[] members = new int[patch.size];
    byte[] theirSizes = new byte[patch.size];
    int length = 0;
    for (int i = 0; i < patch.size; i++) {
      members[length] = patch.members[i];
      theirSizes[length] = (byte) sizes[i];
      length += sizes[i] > 0 ? 1 : 0;
    }
    int capacity = diagram.solve(sizes);
    boolean isNew = relaxation.rows.add(Arrays.copyOf(members, length), theirSizes, capacity);
    return isNew && capacity > 1;
  }

  /** Takes the smallest whole numbers that are about in the ratio of the prices. */
  private void roundPrices() {
    double highest = 0;
    for (int i = 0; i < patch.size; i++) {
      highest = Math.max(highest, coloring.prices[i]);
    }
    double error = 1;
    for (int largest = 1; largest <= LARGEST_SIZE && error > ROUNDING; largest++) {
      error = 0;
      for (int i = 0; i < patch.size; i++) {
        double size = largest * Math.max(coloring.prices[i], 0) / highest;
        sizes[i] = (int) Math.round(size);
        error = Math.max(error, Math.abs(size - sizes[i]));
      }
    }
  }
}
