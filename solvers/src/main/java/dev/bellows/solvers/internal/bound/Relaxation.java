package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.SearchGraph;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The linear relaxation over some rows, each a list of vertices of which an independent set holds
 * at most the row's capacity.
 *
 * <p>It is solved by the proximal point method, with coordinate steps on the rows' charges. That is
 * done in floating point, and proves nothing: the {@link Cover} made from the charges does.
 */
final class Relaxation {
  /** The pull towards the last values, as a part of the mean weight. */
  private static final double STIFFNESS = 0.3;

  private static final int RANKS = 256;
  private static final long WORK_PER_ROW = 25;
  private static final long WORK_PER_ENTRY = 5;

  /** A row without a charge is dropped once it is this far from being tight. */
  private static final double IDLE_SLACK = 0.05;

  /** A vertex further below zero than this is not expected to take part in a step. */
  private static final double MOVABLE = 0.2;

  private static final class Row {
    final int[] members;
    final int capacity;

    /** In units of the stiffness. */
    double charge;

    Row(int[] members, int capacity) {
      this.members = members;
      this.capacity = capacity;
    }

    long key() {
      return Arrays.stream(members).mapToLong(v -> HashCommon.murmurHash3(v + 1L)).sum();
    }
  }

  /** The fractional solution, as of the last {@link #recenter}. */
  final double[] values;

  private final SearchGraph graph;
  private final double stiffness;

  /** The last value plus the uncovered weight. Cut off at 0 and 1, this is the next value. */
  private final double[] pushed;

  private final List<Row> rows = new ArrayList<>();
  private final LongOpenHashSet keys = new LongOpenHashSet();
  private long entries;

  Relaxation(SearchGraph graph) {
    this.graph = graph;
    this.stiffness = STIFFNESS * Arrays.stream(graph.weights).sum() / graph.vertexCount;
    this.values = new double[graph.vertexCount];
    this.pushed = new double[graph.vertexCount];
    Arrays.setAll(
        values, v -> (double) graph.weights[v] / (graph.weights[v] + graph.neighborWeight(v)));
    Arrays.setAll(pushed, v -> values[v] + graph.weights[v] / stiffness);
  }

  /** Adds a row, in which a vertex may stand more than once, unless it is there. */
  void add(int[] members, int capacity) {
    Row row = new Row(members, capacity);
    if (keys.add(row.key())) {
      rows.add(row);
      entries += members.length;
    }
  }

  void dropIdleRows() {
    rows.removeIf(
        row -> {
          double sum = 0;
          for (int v : row.members) {
            sum += values[v];
          }
          return row.charge == 0 && sum < row.capacity - IDLE_SLACK && keys.remove(row.key());
        });
    entries = rows.stream().mapToLong(row -> row.members.length).sum();
  }

  /** Returns the work of one pass over the rows. */
  long passWork() {
    return WORK_PER_ROW * rows.size() + WORK_PER_ENTRY * (entries + values.length);
  }

  /** Takes one step on each row. */
  void sweep() {
    for (Row row : rows) {
      double excess = -row.capacity;
      int movable = 0;
      for (int v : row.members) {
        double value = pushed[v];
        excess += value <= 0 ? 0 : value >= 1 ? 1 : value;
        movable += value > -MOVABLE ? 1 : 0;
      }
      double change = excess / (movable == 0 ? 1 : movable);
      change = change < -row.charge ? -row.charge : change;
      if (change != 0) {
        row.charge += change;
        for (int v : row.members) {
          pushed[v] -= change;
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
    return rows.stream()
        .filter(row -> row.capacity == 1 && row.charge > 0)
        .map(row -> row.members)
        .toList();
  }

  /** Returns the charges in whole numbers. */
  Cover cover() {
    Cover cover = new Cover(graph);
    rows.forEach(row -> cover.charge(row.members, row.capacity, row.charge * stiffness));
    return cover;
  }
}
