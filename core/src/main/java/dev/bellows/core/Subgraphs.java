package dev.bellows.core;

import it.unimi.dsi.fastutil.ints.Int2ObjectLinkedOpenHashMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/** Cuts subgraphs out, in time that does not grow with the rest of the graph. */
final class Subgraphs {
  private Subgraphs() {}

  static Graph induced(Graph graph, int[] vertices) {
    Graph.Builder builder = Graph.builder();
    for (int v = 0; v < vertices.length; v++) {
      if (v > 0 && vertices[v] <= vertices[v - 1]) {
        throw new IllegalArgumentException("the vertices do not ascend at " + vertices[v]);
      }
      builder.addVertices(graph.weight(vertices[v]));
    }
    if (graph.cliques().count() == 0) {
      addEdges(graph, vertices, builder);
    } else {
      addCliques(graph.cliques(), vertices, builder);
    }
    return builder.build(graph.isExpanded());
  }

  private static void addEdges(Graph graph, int[] vertices, Graph.Builder builder) {
    for (int v = 0; v < vertices.length; v++) {
      for (int neighbor : graph.neighbors(vertices[v])) {
        int u = Arrays.binarySearch(vertices, 0, v, neighbor);
        if (u >= 0) {
          builder.addEdge(u, v);
        }
      }
    }
  }

  private static void addCliques(Cliques cliques, int[] vertices, Graph.Builder builder) {
    Int2ObjectMap<IntArrayList> left = new Int2ObjectLinkedOpenHashMap<>();
    for (int v = 0; v < vertices.length; v++) {
      for (int clique : cliques.holding(vertices[v])) {
        left.computeIfAbsent(clique, unused -> new IntArrayList(2)).add(v);
      }
    }
    for (IntArrayList members : left.values()) {
      if (members.size() > 1) {
        builder.addClique(members.toIntArray());
      }
    }
  }
}
