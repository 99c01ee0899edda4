package dev.bellows.solvers.internal.simplex;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.BooleanSupplier;
import java.util.function.IntPredicate;

/**
 * A subproblem and its linear relaxation, which the dual simplex method solves. That is done in
 * floating point, and only proposes a price for each row. Any prices give a true bound, and {@link
 * #narrow} sums it in whole numbers.
 */
final class LpNode {
  /** A reduced cost may fall this far below 0, if that allows a larger pivot (Harris). */
  private static final double COST_TOLERANCE = 10;

  /** Rounding errors add up, so the basis is built anew after this many pivots for each row. */
  private static final int PIVOTS_PER_RESET = 50;

  /** The weight of the vertices that it has taken. */
  long weight;

  private final Columns all;
  private final Basis basis;
  private final IntArrayList taken = new IntArrayList();
  private final boolean[] takenRows;
  private final double[] prices;
  private final long[] wholePrices;

  /** The columns that are left, ascending, with their reduced costs. */
  private int[] columns = {};

  private double[] losses = {};
  private int size;

  private double[] rates = {};
  private long[] wholeLosses = {};
  private int pivots = Integer.MAX_VALUE;
  private long margin;
  private long work;

  /** Creates a node that is yet to be filled. */
  LpNode(Columns all) {
    this(all, new Basis(all.rowCount));
  }

  private LpNode(Columns all, Basis basis) {
    this.all = all;
    this.basis = basis;
    takenRows = new boolean[all.rowCount];
    prices = new double[all.rowCount];
    wholePrices = new long[all.rowCount];
  }

  static LpNode root(Columns all) {
    LpNode root = new LpNode(all);
    root.resize(all.count);
    Arrays.setAll(root.columns, j -> j);
    return root;
  }

  private void resize(int count) {
    size = count;
    if (count > columns.length) {
      columns = new int[count];
      losses = new double[count];
      rates = new double[count];
      wholeLosses = new long[count];
    }
  }

  LpNode copy() {
    return new LpNode(all).copyFrom(this);
  }

  LpNode copyFrom(LpNode other) {
    basis.copyFrom(other.basis);
    weight = other.weight;
    resize(other.size);
    pivots = other.pivots;
    taken.clear();
    taken.addAll(other.taken);
    System.arraycopy(other.takenRows, 0, takenRows, 0, takenRows.length);
    System.arraycopy(other.prices, 0, prices, 0, prices.length);
    System.arraycopy(other.columns, 0, columns, 0, size);
    System.arraycopy(other.losses, 0, losses, 0, size);
    work += (long) prices.length * prices.length / 3 + size;
    return this;
  }

  /** Starts from prices that pay for every column, which makes any artificial basis optimal. */
  private void reset() {
    Arrays.fill(prices, 0);
    for (int k = 0; k < size; k++) {
      int j = columns[k];
      for (int i = all.starts[j]; i < all.starts[j + 1]; i++) {
        prices[all.rows[i]] = Math.max(prices[all.rows[i]], all.costs[j] / all.length(j));
      }
    }
    for (int k = 0; k < size; k++) {
      losses[k] = all.sum(columns[k], prices) - all.costs[columns[k]];
    }
    basis.reset(takenRows);
    pivots = 0;
  }

  /**
   * Lowers the prices as far as need be, and returns whether a set above {@code toBeat} may be
   * left. Columns that are in no such set are removed.
   *
   * @param toBeat at least its {@link #weight}
   */
  boolean solve(long toBeat, BooleanSupplier stopped) {
    if (pivots >= PIVOTS_PER_RESET * prices.length) {
      reset();
    }
    long needed = all.scaledAbove(toBeat - weight);
    double excess = -needed;
    for (int row = 0; row < prices.length; row++) {
      excess += takenRows[row] ? 0 : prices[row];
    }
    // The margin allows for the reduced costs that have fallen below 0.
    excess += COST_TOLERANCE * size;
    for (int end = pivots + PIVOTS_PER_RESET * prices.length; excess > 0 && pivots < end; ) {
      int position = basis.leaving();
      if (position < 0 || (++pivots % 64 == 0 && stopped.getAsBoolean())) {
        break;
      }
      excess -= pivot(position, excess);
    }
    // A bound that was thought low enough may yet fail. Then the prices are not to be built on.
    pivots = excess > 0 ? pivots + 1 : Integer.MAX_VALUE;
    return narrow(needed);
  }

  /** Returns how far the step has lowered the bound. It goes little further than {@code enough}. */
  private double pivot(int position, double enough) {
    double[] row = basis.inverse[position];
    double sign = Math.signum(basis.values[position]);
    double slope = Math.abs(basis.values[position]);
    double longest = Double.POSITIVE_INFINITY;
    for (int k = 0; k < size; k++) {
      rates[k] = sign * all.sum(columns[k], row);
      if (rates[k] * longest > losses[k] + COST_TOLERANCE && rates[k] > Basis.TOLERANCE) {
        longest = Math.max(losses[k] + COST_TOLERANCE, 0) / rates[k];
      }
    }
    int entering = -1;
    double largest = Basis.TOLERANCE;
    for (int k = 0; k < size; k++) {
      if (rates[k] * longest >= losses[k] && rates[k] > largest) {
        entering = k;
        largest = rates[k];
      }
    }
    double step = entering < 0 ? 2 * enough / slope : Math.max(losses[entering], 0) / largest;
    Basis.subtract(prices, sign * step, row);
    for (int k = 0; k < size; k++) {
      losses[k] -= step * rates[k];
    }
    work += passWork() + (long) prices.length * prices.length / 16;
    if (entering >= 0) {
      work += (40L + prices.length) * basis.exchange(position, columns[entering], all) / 4;
    }
    return step * slope;
  }

  private long passWork() {
    return size == 0 ? 0 : size * (3L + all.length(columns[size / 2]));
  }

  /**
   * A set pays the price of each open row once, so it weighs their sum less its columns' reduced
   * costs.
   */
  private boolean narrow(long needed) {
    margin = -needed;
    for (int row = 0; row < prices.length; row++) {
      wholePrices[row] =
          Math.max(-Columns.MOST_PRICE, Math.min((long) prices[row], Columns.MOST_PRICE));
      margin += takenRows[row] ? 0 : wholePrices[row];
    }
    for (int k = 0; k < size; k++) {
      int j = columns[k];
      long loss = -all.scaled[j];
      for (int i = all.starts[j]; i < all.starts[j + 1]; i++) {
        loss += wholePrices[all.rows[i]];
      }
      wholeLosses[k] = loss;
      margin -= Math.min(loss, 0);
    }
    work += 2 * passWork();
    if (margin < 0) {
      return false;
    }
    keep(k -> wholeLosses[k] <= margin);
    return size > 0;
  }

  /** Returns by how much the last bound was too high, in scaled weight. */
  long margin() {
    return margin;
  }

  private void keep(IntPredicate place) {
    int kept = 0;
    for (int k = 0; k < size; k++) {
      if (place.test(k)) {
        columns[kept] = columns[k];
        losses[kept++] = losses[k];
      }
    }
    if (kept < size) {
      size = kept;
      for (int i = 0; i < prices.length; i++) {
        if (Arrays.binarySearch(columns, 0, size, basis.columns[i]) < 0) {
          basis.columns[i] = Basis.REMOVED;
        }
      }
      work += 30L * prices.length;
    }
  }

  /** Returns a heavy, fractional column whose rounding either way moves the prices far. */
  private int branching() {
    int best = columns[size - 1];
    double highest = 0;
    for (int i = 0; i < prices.length; i++) {
      int j = basis.columns[i];
      double value = basis.values[i];
      if (j != Basis.REMOVED && value > Basis.TOLERANCE) {
        double doubt = value * Math.max(1 - value, Basis.TOLERANCE);
        double score = doubt * all.costs[j] / Math.sqrt(basis.squaredNorm(i));
        if (score > highest) {
          best = j;
          highest = score;
        }
      }
    }
    work += (long) prices.length * prices.length / 4;
    return best;
  }

  /** Drops a column, and makes {@code child} the node that takes it instead. */
  LpNode branchInto(LpNode child) {
    int column = branching();
    // A child that shares the basis changes it, so this node is done with it first.
    child.copyFrom(this);
    keep(k -> columns[k] != column);
    child.take(column);
    return child;
  }

  /** The same, but the child gets its basis, and it must build one anew once the child is done. */
  LpNode branchWithoutCopy() {
    LpNode child = branchInto(new LpNode(all, basis));
    pivots = Integer.MAX_VALUE;
    return child;
  }

  boolean sharesBasis(LpNode other) {
    return basis.equals(other.basis);
  }

  private void take(int column) {
    weight += all.weights[column];
    taken.add(column);
    for (int i = all.starts[column]; i < all.starts[column + 1]; i++) {
      takenRows[all.rows[i]] = true;
    }
    for (int i = 0; i < prices.length; i++) {
      basis.values[i] -= all.sum(column, basis.inverse[i]);
    }
    work += passWork();
    keep(k -> isFree(columns[k]));
  }

  private boolean isFree(int column) {
    boolean blocked = false;
    for (int i = all.starts[column]; i < all.starts[column + 1]; i++) {
      blocked |= takenRows[all.rows[i]];
    }
    return !blocked;
  }

  /** Returns the work since the last call. */
  long takeWork() {
    long done = work;
    work = 0;
    return done;
  }

  /** Returns the vertices that it has taken. */
  BitSet set() {
    BitSet set = new BitSet();
    taken.intStream().map(j -> all.vertices[j]).filter(v -> v >= 0).forEach(set::set);
    return set;
  }
}
