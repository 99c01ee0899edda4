package dev.bellows.bench.internal.generate;

import dev.bellows.core.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The Delaunay triangulation by Bowyer-Watson insertion: a new point removes the triangles whose
 * circles hold it, and is joined to the rim of that cavity.
 *
 * <p>Triangle t owns the half-edges 3t to 3t + 2, counter-clockwise. Each hull edge forms a
 * triangle with a vertex at infinity, so that every half-edge has a twin.
 */
final class Delaunay {
  private final Points points;
  private final int infinity;
  private final int[] origin;
  private final int[] twin;
  private final int[] removedBy;

  /** For each vertex on the rim, the new triangle whose rim edge starts there. */
  private final int[] triangleFrom;

  private final IntArrayList cavity = new IntArrayList();

  /** The half-edges that face the cavity from outside. */
  private final IntArrayList rim = new IntArrayList();

  private int triangles;
  private int recent;

  private Delaunay(Points points, int a, int b, int c) {
    this.points = points;
    this.infinity = points.count();
    this.origin = new int[6 * infinity];
    this.twin = new int[6 * infinity];
    this.removedBy = new int[2 * infinity];
    this.triangleFrom = new int[infinity + 1];
    setCorners(triangles++, a, b, c);
    rim.addElements(0, new int[] {0, 1, 2});
    fillCavity(infinity);
    recent = 0;
  }

  static void addEdges(Points points, Graph.Builder graph) {
    int n = points.count();
    int third = 2;
    while (third < n && points.turn(0, 1, third) == 0) {
      third++;
    }
    if (third >= n) {
      for (int v = 1; v < n; v++) {
        graph.addEdge(v - 1, v);
      }
      return;
    }
    Delaunay mesh =
        points.turn(0, 1, third) > 0
            ? new Delaunay(points, 0, 1, third)
            : new Delaunay(points, 1, 0, third);
    // Coarse to fine keeps cavities small; along the curve keeps walks short.
    for (int stride = Integer.highestOneBit(n); stride > 0; stride /= 2) {
      for (int v = stride; v < n; v += 2 * stride) {
        if (v != 1 && v != third) {
          mesh.digCavity(v);
          mesh.fillCavity(v);
        }
      }
    }
    for (int edge = 0; edge < 3 * mesh.triangles; edge++) {
      if (mesh.origin[edge] < mesh.end(edge) && mesh.end(edge) < n) {
        graph.addEdge(mesh.origin[edge], mesh.end(edge));
      }
    }
  }

  /** Walks from the latest triangle to one that p conflicts with. */
  private int locate(int p) {
    int triangle = recent;
    int side = 0;
    while (side < 3 && hullEdge(triangle) < 0) {
      int edge = 3 * triangle + side++;
      if (points.turn(origin[edge], end(edge), p) < 0) {
        triangle = twin[edge] / 3;
        side = 0;
      }
    }
    return triangle;
  }

  private void digCavity(int p) {
    cavity.clear();
    rim.clear();
    cavity.add(locate(p));
    removedBy[cavity.getInt(0)] = p;
    for (int i = 0; i < cavity.size(); i++) {
      for (int side = 0; side < 3; side++) {
        int facing = twin[3 * cavity.getInt(i) + side];
        int neighbor = facing / 3;
        if (removedBy[neighbor] == p) {
          continue;
        }
        if (conflicts(neighbor, p)) {
          removedBy[neighbor] = p;
          cavity.add(neighbor);
        } else {
          rim.add(facing);
        }
      }
    }
  }

  private void fillCavity(int p) {
    for (int i = 0; i < rim.size(); i++) {
      int facing = rim.getInt(i);
      int triangle = i < cavity.size() ? cavity.getInt(i) : triangles++;
      setCorners(triangle, end(facing), origin[facing], p);
      join(3 * triangle, facing);
      triangleFrom[end(facing)] = triangle;
      if (hullEdge(triangle) < 0) {
        recent = triangle;
      }
    }
    for (int i = 0; i < rim.size(); i++) {
      int facing = rim.getInt(i);
      join(twin[facing] + 1, 3 * triangleFrom[origin[facing]] + 2);
    }
  }

  private boolean conflicts(int triangle, int p) {
    int hull = hullEdge(triangle);
    if (hull < 0) {
      int edge = 3 * triangle;
      return points.inCircle(origin[edge], origin[edge + 1], origin[edge + 2], p);
    }
    long turn = points.turn(origin[hull], end(hull), p);
    return turn > 0 || (turn == 0 && points.dot(p, origin[hull], end(hull)) < 0);
  }

  /** Returns the finite half-edge of a triangle with a corner at infinity, or else -1. */
  private int hullEdge(int triangle) {
    for (int edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (origin[edge] == infinity) {
        return next(edge);
      }
    }
    return -1;
  }

  private void setCorners(int triangle, int a, int b, int c) {
    origin[3 * triangle] = a;
    origin[3 * triangle + 1] = b;
    origin[3 * triangle + 2] = c;
  }

  private void join(int edge, int other) {
    twin[edge] = other;
    twin[other] = edge;
  }

  private int end(int edge) {
    return origin[next(edge)];
  }

  private static int next(int edge) {
    return edge % 3 == 2 ? edge - 2 : edge + 1;
  }
}
