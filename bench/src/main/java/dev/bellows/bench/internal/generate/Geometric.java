package dev.bellows.bench.internal.generate;

import dev.bellows.core.Graph;
import java.util.Arrays;

/** The random geometric graph: points are adjacent if they are within a radius of each other. */
final class Geometric {
  private static final int BISECTIONS = 60;

  private Geometric() {}

  /** Adds the edges for the radius at which {@code expectedEdges} are expected. */
  static void addEdges(Points points, long expectedEdges, Graph.Builder graph) {
    int n = points.count();
    if (expectedEdges == 0) {
      return;
    }
    long radius = (long) (radiusFor((double) expectedEdges / SimpleModels.pairs(n)) * Points.SIDE);
    // Cells at least a radius wide hold all neighbours in the nine around a point.
    int cellSide = (int) Math.max(radius + 1, Points.SIDE / (long) Math.sqrt(n));
    int cells = Points.SIDE / cellSide + 1;
    int[] lastInCell = new int[cells * cells];
    Arrays.fill(lastInCell, -1);
    int[] previousInCell = new int[n];
    for (int v = 0; v < n; v++) {
      int column = points.x[v] / cellSide;
      int row = points.y[v] / cellSide;
      for (int r = Math.max(row - 1, 0); r <= Math.min(row + 1, cells - 1); r++) {
        for (int c = Math.max(column - 1, 0); c <= Math.min(column + 1, cells - 1); c++) {
          for (int u = lastInCell[r * cells + c]; u >= 0; u = previousInCell[u]) {
            if (points.squaredDistance(u, v) <= radius * radius) {
              graph.addEdge(u, v);
            }
          }
        }
      }
      previousInCell[v] = lastInCell[row * cells + column];
      lastInCell[row * cells + column] = v;
    }
  }

  private static double radiusFor(double density) {
    if (density > chanceWithin(1)) {
      return Math.sqrt(2);
    }
    double low = 0;
    double high = 1;
    for (int i = 0; i < BISECTIONS; i++) {
      double middle = (low + high) / 2;
      if (chanceWithin(middle) < density) {
        low = middle;
      } else {
        high = middle;
      }
    }
    return high;
  }

  /** The chance that two points of the unit square are at most r apart, for r up to 1. */
  private static double chanceWithin(double r) {
    return r * r * (Math.PI - 8 * r / 3 + r * r / 2);
  }
}
