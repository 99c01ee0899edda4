package dev.bellows.solvers;

import dev.bellows.core.Graph;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.LongStream;

/** Random graphs, and their optimum by a search that shares no code with the solvers. */
public final class TestGraphs {
  private TestGraphs() {}

  /** Returns a graph with weights from -1 to just below {@code maxWeight}. */
  public static Graph random(Random random, int n, double density, long maxWeight) {
    return random(random, n, density, () -> random.nextLong(-1, maxWeight));
  }

  public static Graph random(Random random, int n, double density, LongSupplier weight) {
    Graph.Builder builder =
        Graph.builder().addVertices(LongStream.generate(weight).limit(n).toArray());
    for (int v = 0; v < n; v++) {
      for (int u = 0; u < v; u++) {
        if (random.nextDouble() < density) {
          builder.addEdge(u, v);
        }
      }
    }
    return builder.build();
  }

  /** Puts graphs side by side. */
  public static Graph union(Iterable<Graph> graphs) {
    Graph.Builder builder = Graph.builder();
    int first = 0;
    for (Graph graph : graphs) {
      for (int v = 0; v < graph.vertexCount(); v++) {
        builder.addVertices(graph.weight(v));
        for (int u : graph.neighbors(v)) {
          if (u < v) {
            builder.addEdge(first + u, first + v);
          }
        }
      }
      first += graph.vertexCount();
    }
    return builder.build();
  }

  /** Tries every independent set of a graph of fewer than 64 vertices. */
  public static long optimum(Graph graph) {
    return optimum(graph, (1L << graph.vertexCount()) - 1);
  }

  private static long optimum(Graph graph, long free) {
    if (free == 0) {
      return 0;
    }
    int v = Long.numberOfTrailingZeros(free);
    long without = free & ~(1L << v);
    long with = without;
    for (int u : graph.neighbors(v)) {
      with &= ~(1L << u);
    }
    return Math.max(optimum(graph, without), graph.weight(v) + optimum(graph, with));
  }
}
