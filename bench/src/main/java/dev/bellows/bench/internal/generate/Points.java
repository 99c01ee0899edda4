package dev.bellows.bench.internal.generate;

import java.util.Arrays;
import java.util.SplittableRandom;

/** Distinct points of a square lattice, with exact geometric tests. */
final class Points {
  /** Small enough for every test to be exact in 128 bits. */
  static final int SIDE = 1 << 30;

  final int[] x;
  final int[] y;

  Points(int[] x, int[] y) {
    this.x = x;
    this.y = y;
  }

  /** Draws points uniformly, numbered along a Hilbert curve: close numbers are close points. */
  static Points random(int count, SplittableRandom random) {
    long[] positions = random.longs(count, 0, (long) SIDE * SIDE - count).toArray();
    Arrays.sort(positions);
    Points points = new Points(new int[count], new int[count]);
    for (int v = 0; v < count; v++) {
      // Adding v parts equal draws.
      points.placeOnCurve(v, positions[v] + v);
    }
    return points;
  }

  private void placeOnCurve(int v, long position) {
    int px = 0;
    int py = 0;
    for (int side = 1; side < SIDE; side *= 2, position >>= 2) {
      int oldX = px;
      switch ((int) position & 3) {
        case 0 -> {
          px = py;
          py = oldX;
        }
        case 1 -> py += side;
        case 2 -> {
          px += side;
          py += side;
        }
        default -> {
          px = 2 * side - 1 - py;
          py = side - 1 - oldX;
        }
      }
    }
    x[v] = px;
    y[v] = py;
  }

  int count() {
    return x.length;
  }

  long squaredDistance(int a, int b) {
    return dot(a, b, b);
  }

  /** Returns the dot product of the vectors from {@code origin} to a and to b. */
  long dot(int origin, int a, int b) {
    return (long) (x[a] - x[origin]) * (x[b] - x[origin])
        + (long) (y[a] - y[origin]) * (y[b] - y[origin]);
  }

  /** Is positive if a, b and c turn left, and zero if they are on a line. */
  long turn(int a, int b, int c) {
    return (long) (x[b] - x[a]) * (y[c] - y[a]) - (long) (y[b] - y[a]) * (x[c] - x[a]);
  }

  /** Returns whether p is strictly inside the circle through a, b and c, which turn left. */
  boolean inCircle(int a, int b, int c, int p) {
    long high = 0;
    long low = 0;
    for (int term = 0; term < 3; term++) {
      long lift = squaredDistance(p, a);
      long area = turn(p, b, c);
      long sum = low + lift * area;
      high += Math.multiplyHigh(lift, area) + (Long.compareUnsigned(sum, low) < 0 ? 1 : 0);
      low = sum;
      int first = a;
      a = b;
      b = c;
      c = first;
    }
    return high > 0 || (high == 0 && low != 0);
  }
}
