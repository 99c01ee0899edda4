package dev.bellows.core.io;

import dev.bellows.core.Graph;

/** A graph together with the way its file names the vertices. */
public final class GraphFile {
  private final Graph graph;

  private GraphFile(Graph graph) {
    this.graph = graph;
  }

  /** Returns {@code graph} with its vertices numbered from 1, as in a METIS file. */
  public static GraphFile of(Graph graph) {
    return new GraphFile(graph);
  }

  /** Returns the graph. */
  public Graph graph() {
    return graph;
  }

  /** Returns what the file calls {@code vertex}. */
  public String idOf(int vertex) {
    return Integer.toString(vertex + 1);
  }
}
