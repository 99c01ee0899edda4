package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The linear relaxation over some {@link Rows}.
 *
 * <p>It is solved by the proximal point method, with coordinate steps on the rows' charges. That is
 * done in floating point, and proves nothing: the {@link Cover} made from the charges does.
 */
final class Relaxation {
  /** The pull towards the last values, as a part of the mean weight. */
  private static final double STIFFNESS = 0.3;

  private static final int RANKS = 256;
  private static final long WORK_PER_ROW = 8;
  private static final long WORK_PER_ENTRY = 3;

  /** A vertex further below zero than this is not expected to take part in a step. */
  private static final double MOVABLE = 0.1;

  /** Their charges are in units of the stiffness. */
  final Rows rows = new Rows();

  /** The fractional solution, as of the last {@link #recenter}. */
  final double[] values;

  private final SearchGraph graph;
  private final double stiffness;

  /** The last value plus the uncovered weight. Cut off at 0 and 1, this is the next value. */
  final double[] pushed;

  Relaxation(SearchGraph graph) {
    this.graph = graph;
    this.stiffness = STIFFNESS * Arrays.stream(graph.weights).sum() / graph.vertexCount;
    this.values = new double[graph.vertexCount];
    this.pushed = new double[graph.vertexCount];
    double[] closed = graph.closedWeights();
    Arrays.setAll(values, v -> (double) graph.weights[v] / closed[v]);
    Arrays.setAll(pushed, v -> values[v] + graph.weights[v] / stiffness);
    for (int row = 0; row < graph.cliques.count(); row++) {
      int[] members = graph.cliques.members(row);
      if (members.length > 1) {
        rows.add(members, 1);
      }
    }
  }

  /** Returns whether a vertex has a value, or is about to get one. */
  boolean isMovable(int v) {
    return pushed[v] > -MOVABLE;
  }

  /** Returns the work of one pass over the rows. */
  long passWork() {
    return WORK_PER_ROW * rows.count
        + WORK_PER_ENTRY * ((long) rows.starts[rows.count] + values.length);
  }

  /**
   * Takes one step on each row. Branches on the values would be mispredicted, so sums replace them.
   */
  void sweep() {
    int[] members = rows.members;
    byte[] sizes = rows.sizes;
    for (int row = 0; row < rows.count; row++) {
      int start = rows.starts[row];
      int end = rows.starts[row + 1];
      double load = 0;
      double slope = 0;
      for (int i = start; i < end; i++) {
        double value = pushed[members[i]];
        double size = sizes[i];
        // Twice the value cut off at 0 and 1, and twice the size if the vertex is movable.
        load += size * (Math.abs(value) - Math.abs(value - 1) + 1);
        slope += size * (size + Math.copySign(size, value + MOVABLE));
      }
      double step = (load - 2.0 * rows.capacities[row]) / Math.max(slope, 2);
      double change = Math.max(step, -rows.charges[row]);
      if (change != 0) {
        rows.charges[row] += change;
        for (int i = start; i < end; i++) {
          pushed[members[i]] -= change * sizes[i];
        }
      }
    }
  }

  /** Takes the next values. */
  void recenter() {
    for (int v = 0; v < values.length; v++) {
      double next = Math.max(0, Math.min(pushed[v], 1));
      pushed[v] += next - values[v];
      values[v] = next;
    }
  }

  /** Returns a maximal independent set, the highest values first. */
  BitSet rounded() {
    return Greedy.inOrder(
        graph, Greedy.sortedBy(values.length, v -> (int) (RANKS * (1 - values[v]))));
  }

  /** Returns the cliques that bear a charge. */
  List<int[]> chargedCliques() {
    List<int[]> cliques = new ArrayList<>();
    for (int row = 0; row < rows.count; row++) {
      if (rows.capacities[row] == 1 && rows.charges[row] > 0) {
        cliques.add(Arrays.copyOfRange(rows.members, rows.starts[row], rows.starts[row + 1]));
      }
    }
    return cliques;
  }

  /** Returns the charges in whole numbers. */
  Cover cover(boolean certifies) {
    Cover cover = new Cover(graph, certifies);
    for (int row = 0; row < rows.count; row++) {
      cover.charge(rows, row, rows.charges[row] * stiffness);
    }
    return cover;
  }
}
