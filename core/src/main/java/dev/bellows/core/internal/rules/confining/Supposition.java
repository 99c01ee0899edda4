package dev.bellows.core.internal.rules.confining;

import dev.bellows.core.internal.graph.WorkGraph;

/**
 * What is supposed of an optimum: an independent set S that it holds, and vertices that it leaves
 * out, which are N(S) and any ruled out besides. All of these are <em>decided</em>.
 */
final class Supposition {
  private final WorkGraph graph;
  private int[] decided = {};
  private int count;

  /** All ones for a decided vertex, so that loops can mask instead of branch. */
  private byte[] mask = {};

  private long[] slack = {};

  Supposition(WorkGraph graph) {
    this.graph = graph;
  }

  void clear() {
    undecideFrom(0);
    if (mask.length < graph.idLimit()) {
      decided = new int[graph.capacity() + 1];
      mask = new byte[graph.capacity()];
      slack = new long[graph.capacity()];
    }
  }

  /** How many vertices are decided. They keep the order in which they were. */
  int size() {
    return count;
  }

  int get(int index) {
    return decided[index];
  }

  /** For a vertex u that is left out, w(u) - w(S ∩ N(u)); negative for a vertex of S. */
  long slack(int u) {
    return slack[u];
  }

  /** The weight of an open vertex, and 0 for a decided one. */
  long openWeight(int u) {
    return graph.weight(u) & ~mask[u];
  }

  /** Adds the open vertex v to S. */
  void take(int v) {
    leaveOut(v);
    slack[v] = -1;
    int[] neighbors = graph.neighbors(v);
    long weight = graph.weight(v);
    int size = count;
    for (int i = 0, end = graph.degree(v); i < end; i++) {
      int u = neighbors[i];
      slack[u] = (slack[u] & mask[u]) + openWeight(u) - weight;
      decided[size] = u;
      size += 1 + mask[u];
      mask[u] = -1;
    }
    count = size;
  }

  /** Undoes {@link #take} and all that followed it, given the size before. */
  void takeBack(int v, int sizeBefore) {
    for (int i = 0; i < graph.degree(v); i++) {
      slack[graph.neighbor(v, i)] += graph.weight(v);
    }
    undecideFrom(sizeBefore);
  }

  /** Rules out the open vertex v. */
  void leaveOut(int v) {
    decided[count++] = v;
    mask[v] = -1;
    slack[v] = graph.weight(v);
  }

  private void undecideFrom(int size) {
    for (int i = size; i < count; i++) {
      mask[decided[i]] = 0;
    }
    count = size;
  }
}
