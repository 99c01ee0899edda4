package dev.bellows.core.testing;

import dev.bellows.core.Graph;
import java.util.BitSet;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** Seeded graphs for tests. */
public final class RandomGraphs {
  private RandomGraphs() {}

  /**
   * A graph of 3 to 9 vertices with many ties. A third are rings with chords, for the path rules.
   */
  public static Graph small(SplittableRandom random) {
    int n = random.nextInt(3, 10);
    int maxWeight = new int[] {1, 2, 3, 5, 12}[random.nextInt(5)];
    Graph.Builder builder =
        Graph.builder().addVertices(random.longs(n, 1, maxWeight + 1).toArray());
    boolean ring = random.nextInt(3) == 0;
    int ringLength = ring ? random.nextInt(Math.min(n, 4), n + 1) : 0;
    for (int v = 0; v < ringLength; v++) {
      builder.addEdge(v, (v + 1) % ringLength);
    }
    addEdges(builder, n, ring ? random.nextDouble(0.25) : random.nextDouble(0.15, 0.8), random);
    return builder.build();
  }

  /** The same graph with weights so large that their sum nearly fills 64 bits. */
  public static Graph nearOverflow(Graph graph, SplittableRandom random) {
    long factor = Long.MAX_VALUE / graph.totalWeight() / (1L << random.nextInt(6));
    Graph.Builder builder = Graph.builder();
    for (int v = 0; v < graph.vertexCount(); v++) {
      builder.addVertices(graph.weight(v) * factor);
      for (int u : graph.neighbors(v)) {
        if (u < v) {
          builder.addEdge(u, v);
        }
      }
    }
    return builder.build();
  }

  /** Each edge is there with probability {@code density}. */
  public static Graph uniform(int n, double density, long minWeight, long maxWeight, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph.Builder builder =
        Graph.builder().addVertices(random.longs(n, minWeight, maxWeight + 1).toArray());
    addEdges(builder, n, density, random);
    return builder.build();
  }

  /** A triangulated torus with close weights: hard for forward rules, and good for cycles. */
  public static Graph mesh(int side, long seed) {
    return mesh(side, side, seed);
  }

  /** The same with any number of rows; a narrow one can be emptied. */
  public static Graph mesh(int side, int rows, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph.Builder builder =
        Graph.builder().addVertices(random.longs((long) side * rows, 230, 270).toArray());
    for (int v = 0; v < side * rows; v++) {
      int right = v / side * side + (v + 1) % side;
      int down = (v + side) % (side * rows);
      builder.addEdge(v, right).addEdge(v, down);
      if (random.nextBoolean()) {
        builder.addEdge(right, down);
      } else {
        builder.addEdge(v, (right + side) % (side * rows));
      }
    }
    return builder.build();
  }

  /** A random independent set, seldom maximal. */
  public static BitSet independentSet(Graph graph, SplittableRandom random) {
    BitSet set = new BitSet();
    for (int tries = random.nextInt(2 * graph.vertexCount() + 1); tries > 0; tries--) {
      int v = random.nextInt(graph.vertexCount());
      set.set(v, IntStream.of(graph.neighbors(v)).noneMatch(set::get));
    }
    return set;
  }

  private static void addEdges(
      Graph.Builder builder, int n, double density, SplittableRandom random) {
    for (int v = 0; v < n; v++) {
      for (int u = 0; u < v; u++) {
        if (random.nextDouble() < density) {
          builder.addEdge(u, v);
        }
      }
    }
  }
}
