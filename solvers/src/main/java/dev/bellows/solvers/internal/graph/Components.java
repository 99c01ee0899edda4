package dev.bellows.solvers.internal.graph;

import dev.bellows.core.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Splits the vertices of positive weight into subgraphs with no edges between them. */
public final class Components {
  /** Components up to this size are bundled, since each subgraph has a cost of its own. */
  private static final int TINY = 24;

  private static final int BUNDLE = 1000;

  private Components() {}

  /**
   * Returns the components and bundles of tiny ones, those with the fewest edges first. A graph
   * with too many edges stays whole.
   */
  public static List<InducedGraph> of(Graph graph) {
    if (Sizes.hasTooManyEdges(graph)) {
      int[] all =
          IntStream.range(0, graph.vertexCount()).filter(v -> graph.weight(v) > 0).toArray();
      Graph positive = all.length == graph.vertexCount() ? graph : graph.induced(all);
      return all.length == 0 ? List.of() : List.of(new InducedGraph(all, positive));
    }
    return split(graph, TINY);
  }

  /** Returns every component by itself, those with the fewest edges first. */
  public static List<InducedGraph> apart(Graph graph) {
    return split(graph, 0);
  }

  private static List<InducedGraph> split(Graph graph, int tiny) {
    List<InducedGraph> parts = new ArrayList<>();
    boolean[] seen = new boolean[graph.vertexCount()];
    int[] index = new int[graph.vertexCount()];
    Arrays.fill(index, -1);
    IntArrayList component = new IntArrayList();
    IntArrayList bundle = new IntArrayList();
    for (int v = 0; v < graph.vertexCount(); v++) {
      if (seen[v] || graph.weight(v) <= 0) {
        continue;
      }
      collect(graph, v, seen, component);
      if (component.size() > tiny) {
        parts.add(cutOut(graph, component, index));
        continue;
      }
      bundle.addAll(component);
      if (bundle.size() >= BUNDLE) {
        parts.add(cutOut(graph, bundle, index));
        bundle.clear();
      }
    }
    if (!bundle.isEmpty()) {
      parts.add(cutOut(graph, bundle, index));
    }
    parts.sort(Comparator.comparingLong(part -> part.graph().edgeCount()));
    return parts;
  }

  private static void collect(Graph graph, int start, boolean[] seen, IntArrayList component) {
    component.clear();
    component.add(start);
    seen[start] = true;
    for (int next = 0; next < component.size(); next++) {
      int v = component.getInt(next);
      for (int i = 0; i < graph.degree(v); i++) {
        int u = graph.neighbor(v, i);
        if (!seen[u] && graph.weight(u) > 0) {
          seen[u] = true;
          component.add(u);
        }
      }
    }
  }

  /** All parts share one index, since none is adjacent to another's vertices. */
  private static InducedGraph cutOut(Graph graph, IntArrayList vertices, int[] index) {
    int[] members = vertices.toIntArray();
    Arrays.sort(members);
    if (graph.cliques().count() > 0) {
      return new InducedGraph(graph, members);
    }
    for (int i = 0; i < members.length; i++) {
      index[members[i]] = i;
    }
    return new InducedGraph(graph, members, v -> index[v]);
  }
}
