package dev.bellows.solvers.internal.simplex;

import java.util.Arrays;

/** A basis of the simplex method, with its dense inverse and the values of its columns. */
final class Basis {
  /** Stands for a column that is artificial or has been removed, and so must come to 0. */
  static final int REMOVED = -1;

  static final double TOLERANCE = 1e-6;

  /** For each position. */
  final int[] columns;

  final double[] values;
  final double[][] inverse;

  Basis(int size) {
    columns = new int[size];
    values = new double[size];
    inverse = new double[size][size];
  }

  /** Gives each row an artificial column, which has the value 1 unless the row is taken. */
  void reset(boolean[] taken) {
    for (int i = 0; i < columns.length; i++) {
      Arrays.fill(inverse[i], 0);
      inverse[i][i] = 1;
      columns[i] = REMOVED;
      values[i] = taken[i] ? 0 : 1;
    }
  }

  void copyFrom(Basis other) {
    int size = columns.length;
    System.arraycopy(other.columns, 0, columns, 0, size);
    System.arraycopy(other.values, 0, values, 0, size);
    for (int i = 0; i < size; i++) {
      System.arraycopy(other.inverse[i], 0, inverse[i], 0, size);
    }
  }

  /** Returns the infeasible position with the steepest edge, or -1 if the basis is optimal. */
  int leaving() {
    int best = -1;
    double steepest = 0;
    for (int i = 0; i < columns.length; i++) {
      double excess = columns[i] == REMOVED ? Math.abs(values[i]) : -values[i];
      if (excess > TOLERANCE) {
        double slope = excess * excess / squaredNorm(i);
        if (slope > steepest) {
          best = i;
          steepest = slope;
        }
      }
    }
    return best;
  }

  /** Returns that of a row of the inverse, in four sums, which do not wait for each other. */
  double squaredNorm(int position) {
    double[] row = inverse[position];
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    int i = 0;
    for (; i < row.length - 3; i += 4) {
      a += row[i] * row[i];
      b += row[i + 1] * row[i + 1];
      c += row[i + 2] * row[i + 2];
      d += row[i + 3] * row[i + 3];
    }
    for (; i < row.length; i++) {
      a += row[i] * row[i];
    }
    return a + b + c + d;
  }

  /** Puts a column in a position, and returns how many rows of the inverse that has changed. */
  int exchange(int position, int column, Columns all) {
    double[] pivotRow = inverse[position];
    double scale = 1 / all.sum(column, pivotRow);
    for (int i = 0; i < pivotRow.length; i++) {
      pivotRow[i] *= scale;
    }
    values[position] *= scale;
    columns[position] = column;
    int changed = 1;
    for (int i = 0; i < columns.length; i++) {
      double factor = all.sum(column, inverse[i]);
      if (i != position && Math.abs(factor) > TOLERANCE * TOLERANCE) {
        subtract(inverse[i], factor, pivotRow);
        values[i] -= factor * values[position];
        changed++;
      }
    }
    return changed;
  }

  static void subtract(double[] from, double factor, double[] row) {
    for (int i = 0; i < from.length; i++) {
      from[i] -= factor * row[i];
    }
  }
}
