package dev.bellows.core.internal.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Finds the cut vertices that split off small components, by one depth-first search. */
public final class SmallCuts {
  private SmallCuts() {}

  /** Returns pairs, innermost first: a cut vertex, and a vertex of the part that it splits off. */
  public static IntArrayList find(WorkGraph graph, int maxSize) {
    int[] discovered = new int[graph.idLimit()];
    int[] lowPoint = new int[graph.idLimit()];
    int[] nextNeighbor = new int[graph.idLimit()];
    IntArrayList path = new IntArrayList();
    IntArrayList cuts = new IntArrayList();
    int clock = 0;
    for (int root = 0; root < discovered.length; root++) {
      if (graph.alive(root) && discovered[root] == 0) {
        path.push(root);
      }
      while (!path.isEmpty()) {
        int v = path.topInt();
        if (discovered[v] == 0) {
          discovered[v] = ++clock;
          lowPoint[v] = clock;
        }
        if (nextNeighbor[v] < graph.degree(v)) {
          int u = graph.neighbor(v, nextNeighbor[v]++);
          if (discovered[u] == 0) {
            path.push(u);
          } else {
            lowPoint[v] = Math.min(lowPoint[v], discovered[u]);
          }
        } else if (path.popInt() != root) {
          int parent = path.topInt();
          lowPoint[parent] = Math.min(lowPoint[parent], lowPoint[v]);
          if (lowPoint[v] >= discovered[parent] && clock - discovered[v] < maxSize) {
            cuts.add(parent);
            cuts.add(v);
          }
        }
      }
    }
    return cuts;
  }
}
