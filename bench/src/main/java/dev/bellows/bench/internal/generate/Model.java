package dev.bellows.bench.internal.generate;

import dev.bellows.core.Graph;
import java.util.SplittableRandom;

/** A kind of random graph. */
public enum Model {
  DELAUNAY,
  GEOMETRIC,
  GNM,
  GRID,
  PREFERENTIAL;

  /** The law of weights that the field's benchmarks use. */
  public static final String USUAL_WEIGHTS = "uniform:1:200";

  /** Draws a graph. {@code edges} is ignored where the vertices decide them. */
  public Graph draw(int vertices, long edges, String weights, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    // With a generator of their own, other weights leave the edges as they are.
    long[] drawn = WeightLaw.parse(weights).draw(vertices, random.split());
    Graph.Builder graph = Graph.builder().addVertices(drawn);
    switch (this) {
      case DELAUNAY -> Delaunay.addEdges(Points.random(vertices, random), graph);
      case GEOMETRIC -> Geometric.addEdges(Points.random(vertices, random), edges, graph);
      case GNM -> SimpleModels.addUniformEdges(vertices, edges, random, graph);
      case GRID -> SimpleModels.addGridEdges(vertices, graph);
      case PREFERENTIAL -> SimpleModels.addPreferentialEdges(vertices, edges, random, graph);
    }
    return graph.build();
  }
}
