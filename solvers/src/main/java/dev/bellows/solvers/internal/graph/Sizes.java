package dev.bellows.solvers.internal.graph;

import dev.bellows.core.Graph;

/** How large a graph is to the engines. */
public final class Sizes {
  /** Up to here the dense search takes a graph as it is. */
  private static final int MOST_DENSE_VERTICES = 16_384;

  private static final int LEAST_DEGREE = 256;

  private Sizes() {}

  /**
   * Returns whether a graph has too many edges to be reduced or searched. It is then bounded by its
   * cliques, and only its cores go to the exact engines.
   */
  public static boolean hasTooManyEdges(Graph graph) {
    int n = graph.vertexCount();
    return !graph.isExpanded()
        || (n > MOST_DENSE_VERTICES && 2 * graph.edgeCount() >= (long) LEAST_DEGREE * n);
  }
}
