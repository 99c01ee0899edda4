package dev.bellows.solvers.internal.simplex;

import dev.bellows.solvers.internal.graph.SearchGraph;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A set packing as equations: each row takes exactly one column, which is a vertex or the row's
 * slack. Immutable.
 */
final class Columns {
  /** With this and {@link #MOST_PRICE}, no sum over so many entries overflows. */
  static final int MOST_ENTRIES = 1 << 18;

  static final long MOST_PRICE = 1L << 42;

  /** The heaviest column is scaled to this many bits. */
  private static final int WEIGHT_BITS = 34;

  /** Tied costs would stall the simplex method. */
  private static final double MOST_NOISE = 2_000;

  final int count;
  final int rowCount;

  /** The rows of column j lie from {@code starts[j]} to {@code starts[j + 1]}. */
  final int[] starts;

  final int[] rows;

  /** For each column, or -1 for a slack. */
  final int[] vertices;

  final long[] weights;

  /** The weights times a power of two, rounded up. */
  final long[] scaled;

  /** What the simplex method takes for them. */
  final double[] costs;

  private final long total;
  private final int bits;

  Columns(SearchGraph graph) {
    int n = graph.vertexCount;
    int[][] lists = new int[n + rowCount(graph)][];
    rowCount = lists.length - n;
    count = lists.length;
    for (int v = 0, own = graph.cliques.count(); v < n; v++) {
      int[] held = graph.cliques.holding(v);
      lists[v] = held.length > 0 ? held : new int[] {own++};
    }
    for (int row = 0; row < rowCount; row++) {
      lists[n + row] = new int[] {row};
    }
    // Among columns of one length, the processor foresees where the loop over each ends.
    int[] order = IntStream.range(0, count).toArray();
    IntArrays.stableSort(order, (a, b) -> lists[a].length - lists[b].length);
    starts = new int[count + 1];
    for (int j = 0; j < count; j++) {
      starts[j + 1] = starts[j] + lists[order[j]].length;
    }
    rows = IntStream.of(order).flatMap(j -> IntStream.of(lists[j])).toArray();
    vertices = IntStream.of(order).map(j -> j < n ? j : -1).toArray();
    weights = IntStream.of(vertices).mapToLong(v -> v < 0 ? 0 : graph.weights[v]).toArray();
    total = Arrays.stream(weights).sum();
    long heaviest = Arrays.stream(weights).max().orElse(1);
    bits = WEIGHT_BITS - (Long.SIZE - Long.numberOfLeadingZeros(heaviest));
    scaled = Arrays.stream(weights).map(weight -> scaledAbove(weight - 1)).toArray();
    SplittableRandom random = new SplittableRandom(0);
    costs = Arrays.stream(scaled).mapToDouble(w -> w + random.nextDouble(MOST_NOISE)).toArray();
  }

  /** A vertex that is in no clique gets a row of its own. */
  static int rowCount(SearchGraph graph) {
    IntStream all = IntStream.range(0, graph.vertexCount);
    return graph.cliques.count()
        + (int) all.filter(v -> graph.cliques.holding(v).length == 0).count();
  }

  /** Returns the least that the scaled weights sum to in a set that weighs more than this. */
  long scaledAbove(long weight) {
    long reachable = Math.min(weight, total);
    return bits >= 0 ? (reachable + 1) << bits : (reachable >> -bits) + 1;
  }

  /** Returns the sum of a vector's entries for the rows of a column. */
  double sum(int column, double[] byRow) {
    double sum = 0;
    for (int i = starts[column], end = starts[column + 1]; i < end; i++) {
      sum += byRow[rows[i]];
    }
    return sum;
  }

  int length(int column) {
    return starts[column + 1] - starts[column];
  }
}
