package dev.bellows.solvers;

import dev.bellows.core.Graph;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.LongSupplier;
import java.util.stream.IntStream;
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

  /**
   * Returns a graph of positive weights, of a random density and one of the kinds that searches get
   * wrong: equal, tied, sharing a divisor, spread widely, or summing to nearly 2^63.
   */
  public static Graph awkward(Random random, int n) {
    long most = Long.MAX_VALUE / n;
    LongSupplier weight =
        switch (random.nextInt(7)) {
          case 0 -> () -> 1;
          case 1 -> () -> random.nextLong(1, 4);
          case 2 -> () -> random.nextLong(1, 200);
          case 3 -> () -> 1000 * random.nextLong(1, 5);
          case 4 -> () -> 1 + random.nextLong(1L << random.nextInt(50));
          case 5 -> () -> most - random.nextLong(3);
          default -> () -> random.nextLong(1, most);
        };
    double density = random.nextBoolean() ? random.nextDouble() : random.nextDouble(2, 7) / n;
    return random(random, n, density, weight);
  }

  /** Returns disjoint cliques of unit weights, and random edges that spare one vertex of each. */
  public static Graph planted(Random random, int cliques, int size, double density) {
    List<Integer> names = new ArrayList<>(IntStream.range(0, cliques * size).boxed().toList());
    Collections.shuffle(names, random);
    Graph.Builder builder = Graph.builder();
    names.forEach(name -> builder.addVertices(1));
    for (int v = 0; v < names.size(); v++) {
      for (int u = 0; u < v; u++) {
        boolean spared = u % size == 0 && v % size == 0;
        if (u / size == v / size || (!spared && random.nextDouble() < density)) {
          builder.addEdge(names.get(u), names.get(v));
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
    if (with == without) {
      return Math.max(graph.weight(v), 0) + optimum(graph, without);
    }
    return Math.max(optimum(graph, without), graph.weight(v) + optimum(graph, with));
  }

  /** Returns bids on up to {@code most} items each. Now and then one has none. */
  public static Graph auction(Random random, int bids, int items, int most, LongSupplier price) {
    List<List<Integer>> bidders = new ArrayList<>();
    IntStream.range(0, items).forEach(item -> bidders.add(new ArrayList<>()));
    Graph.Builder graph = Graph.builder();
    for (int bid = 0; bid < bids; bid++) {
      graph.addVertices(price.getAsLong());
      for (int left = random.nextInt(20) == 0 ? 0 : 1 + random.nextInt(most); left > 0; left--) {
        bidders.get(random.nextInt(items)).add(bid);
      }
    }
    bidders.forEach(row -> graph.addClique(row.stream().mapToInt(bid -> bid).toArray()));
    return graph.build();
  }
}
