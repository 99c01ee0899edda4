package dev.bellows.bench.internal.generate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DelaunayTest {
  private static Graph triangulate(Points points) {
    Graph.Builder graph = Graph.builder().addVertices(new long[points.count()]);
    Delaunay.addEdges(points, graph);
    return graph.build();
  }

  /** Finds the centre in floating point, independently of the exact test. */
  private static boolean circleIsEmpty(Points points, int a, int b, int c) {
    double bx = points.x[b] - points.x[a];
    double by = points.y[b] - points.y[a];
    double cx = points.x[c] - points.x[a];
    double cy = points.y[c] - points.y[a];
    double divisor = 2 * (bx * cy - by * cx);
    double x = (cy * (bx * bx + by * by) - by * (cx * cx + cy * cy)) / divisor;
    double y = (bx * (cx * cx + cy * cy) - cx * (bx * bx + by * by)) / divisor;
    double radius = Math.hypot(x, y);
    return IntStream.range(0, points.count())
        .filter(p -> p != a && p != b && p != c)
        .allMatch(
            p -> Math.hypot(points.x[p] - points.x[a] - x, points.y[p] - points.y[a] - y) > radius);
  }

  @Test
  void hasExactlyTheTrianglesWithEmptyCircles() {
    for (int n = 3; n < 50; n++) {
      Points points = Points.random(n, new SplittableRandom(n));
      Graph.Builder expected = Graph.builder().addVertices(new long[n]);
      for (int a = 0; a < n; a++) {
        for (int b = 0; b < a; b++) {
          for (int c = 0; c < b; c++) {
            if (circleIsEmpty(points, a, b, c)) {
              expected.addEdge(a, b).addEdge(b, c).addEdge(a, c);
            }
          }
        }
      }
      assertThat(triangulate(points)).isEqualTo(expected.build());
    }
  }

  @Test
  void copesWithPointsOnLinesAndCircles() {
    int[] x = IntStream.range(0, 100).map(v -> v % 10).toArray();
    int[] y = IntStream.range(0, 100).map(v -> v / 10).toArray();
    assertThat(triangulate(new Points(x, y)).edgeCount()).isEqualTo(180 + 81);
  }

  @Test
  void consecutivePointsAreClose() {
    Points points = Points.random(10_000, new SplittableRandom(1));
    for (int v = 1; v < points.count(); v++) {
      assertThat(Math.sqrt((double) points.squaredDistance(v - 1, v)))
          .isLessThan(Points.SIDE / 10.0);
    }
  }
}
