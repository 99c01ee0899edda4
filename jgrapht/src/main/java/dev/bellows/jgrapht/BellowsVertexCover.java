package dev.bellows.jgrapht;

import dev.bellows.solvers.LabeledSolution;
import dev.bellows.solvers.Mwis;
import dev.bellows.solvers.TimeDivision;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.jgrapht.Graph;
import org.jgrapht.alg.interfaces.VertexCoverAlgorithm;
import org.jspecify.annotations.Nullable;

/**
 * Finds a minimum weight vertex cover, as the vertices outside a maximum weight independent set.
 * That takes exponential time at worst, so there is a time limit, and {@link #isOptimal} says
 * whether it was enough.
 *
 * @param <V> the type of the vertices
 * @param <E> the type of the edges
 */
public final class BellowsVertexCover<V, E> implements VertexCoverAlgorithm<V> {
  private final Graph<V, E> graph;
  private final ToDoubleFunction<V> weights;
  private final Mwis search;
  private @Nullable LabeledSolution<V> solution;

  /** Prepares to find the fewest vertices, within 60 seconds. */
  public BellowsVertexCover(Graph<V, E> graph) {
    this(graph, Mwis.within(TimeDivision.USUAL_LIMIT));
  }

  /**
   * Prepares to find the fewest vertices, with the time limit and the settings of {@code search}.
   */
  public BellowsVertexCover(Graph<V, E> graph, Mwis search) {
    this(graph, search, vertex -> 1);
  }

  /** Prepares to find the lightest cover, within 60 seconds. */
  public BellowsVertexCover(Graph<V, E> graph, Map<V, Double> weights) {
    this(graph, weights, Mwis.within(TimeDivision.USUAL_LIMIT));
  }

  /**
   * Prepares to find the lightest cover, with the time limit and the settings of {@code search}.
   */
  public BellowsVertexCover(Graph<V, E> graph, Map<V, Double> weights, Mwis search) {
    this(graph, search, vertex -> weightOf(vertex, weights));
  }

  private BellowsVertexCover(Graph<V, E> graph, Mwis search, ToDoubleFunction<V> weights) {
    this.graph = graph;
    this.search = search;
    this.weights = weights;
  }

  private static <V> double weightOf(V vertex, Map<V, Double> weights) {
    Double weight = weights.get(vertex);
    if (weight == null) {
      throw new IllegalArgumentException("the vertex " + vertex + " has no weight");
    }
    return weight;
  }

  /** Solves at the first call, and returns the same cover at every later one. */
  @Override
  public VertexCover<V> getVertexCover() {
    Set<V> cover = new LinkedHashSet<>(graph.vertexSet());
    cover.removeAll(solution().vertices());
    return new VertexCoverImpl<>(cover, cover.stream().mapToDouble(weights).sum());
  }

  /**
   * Returns whether the cover is proved to be the lightest. It is not if 64 bits could not hold the
   * weights exactly.
   */
  public boolean isOptimal() {
    return solution().optimal();
  }

  private synchronized LabeledSolution<V> solution() {
    if (solution == null) {
      solution = search.solve(JGraphTGraphs.labeled(graph, weights));
    }
    return solution;
  }
}
