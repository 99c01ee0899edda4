package dev.bellows.jgrapht;

import dev.bellows.core.io.LabeledGraph;
import java.util.function.ToDoubleFunction;
import org.jgrapht.Graph;

/**
 * Turns the graphs of JGraphT into those of Bellows. Directions, edge weights and repeated edges
 * are ignored.
 */
public final class JGraphTGraphs {
  private JGraphTGraphs() {}

  /** Returns the graph with a weight of 1 on each vertex. */
  public static <V, E> LabeledGraph<V> labeled(Graph<V, E> graph) {
    return labeled(graph, vertex -> 1);
  }

  /**
   * Returns the graph with these weights. A vertex with a self-loop stays out of every independent
   * set.
   */
  public static <V, E> LabeledGraph<V> labeled(
      Graph<V, E> graph, ToDoubleFunction<? super V> weight) {
    LabeledGraph.Builder<V> builder = LabeledGraph.builder();
    graph.vertexSet().forEach(vertex -> builder.addVertex(vertex, weight.applyAsDouble(vertex)));
    graph
        .edgeSet()
        .forEach(edge -> builder.addEdge(graph.getEdgeSource(edge), graph.getEdgeTarget(edge)));
    return builder.build();
  }
}
