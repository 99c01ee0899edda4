package dev.bellows.light;

import dev.bellows.core.Graph;
import dev.bellows.solvers.Mwis;
import dev.bellows.solvers.Solution;
import java.util.BitSet;
import java.util.Random;
import java.util.stream.LongStream;

/** A program with nothing but the light library on its class path. */
final class LightUser {
  private LightUser() {}

  public static void main(String[] args) {
    Graph small = random(16, 0.3);
    long optimum =
        LongStream.range(0, 1 << small.vertexCount())
            .mapToObj(bits -> BitSet.valueOf(new long[] {bits}))
            .filter(set -> small.conflict(set).isEmpty())
            .mapToLong(small::weightOf)
            .max()
            .orElseThrow();
    Solution found = Mwis.withinWork(10).run(small).solved().solution();
    System.out.println(
        found.optimal() && found.weight() == optimum ? "agrees with brute force" : "is wrong");

    // The gap stays open but narrow, which is when CP-SAT would get a turn, and log a warning.
    Graph hard = random(400, 0.016);
    Solution best = Mwis.withinWork(2).withThreads(1).solve(hard);
    System.out.println(best.weight() > 0.95 * best.upperBound() ? "within 5%" : "far off");
  }

  private static Graph random(int vertices, double density) {
    Random random = new Random(vertices);
    Graph.Builder graph = Graph.builder().addVertices(random.longs(vertices, 20, 100).toArray());
    for (int v = 0; v < vertices; v++) {
      for (int u = 0; u < v; u++) {
        if (random.nextDouble() < density) {
          graph.addEdge(u, v);
        }
      }
    }
    return graph.build();
  }
}
