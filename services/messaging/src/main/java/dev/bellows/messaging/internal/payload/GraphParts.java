package dev.bellows.messaging.internal.payload;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.schemas.GraphPart;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** Cuts a graph into parts of bounded size, and joins them again. */
final class GraphParts {
  // The longest that Avro's variable-length numbers get.
  private static final int LONG_BYTES = 10;
  private static final int INT_BYTES = 5;

  private GraphParts() {}

  /** Returns a bound on the encoded size of the arrays of {@code graph}. */
  static long maxBytes(Graph graph) {
    return (long) graph.vertexCount() * (LONG_BYTES + INT_BYTES)
        + 2 * graph.edgeCount() * INT_BYTES;
  }

  /** Makes one part at a time, so that a large graph is never held twice. */
  static final class Cutter {
    private final Graph graph;
    private int described;
    private int vertex;
    private int neighbor;
    private long neighborsLeft;

    Cutter(Graph graph) {
      this.graph = graph;
      neighborsLeft = 2 * graph.edgeCount();
    }

    /** Returns the part of the graph that has been cut, from 0 to 1. */
    double share() {
      return 1
          - (double) (graph.vertexCount() - described + neighborsLeft)
              / (graph.vertexCount() + 2 * graph.edgeCount());
    }

    boolean hasNext() {
      return described < graph.vertexCount() || neighborsLeft > 0;
    }

    /** Returns the next part, whose arrays encode to at most {@code bytes}. */
    GraphPart next(int bytes) {
      int vertices = Math.min(graph.vertexCount() - described, bytes / (LONG_BYTES + INT_BYTES));
      long[] weights = new long[vertices];
      int[] degrees = new int[vertices];
      for (int i = 0; i < vertices; i++, described++) {
        weights[i] = graph.weight(described);
        degrees[i] = graph.degree(described);
      }
      int room = (bytes - vertices * (LONG_BYTES + INT_BYTES)) / INT_BYTES;
      int[] neighbors = new int[(int) Math.min(neighborsLeft, room)];
      for (int i = 0; i < neighbors.length; i++) {
        while (neighbor == graph.degree(vertex)) {
          vertex++;
          neighbor = 0;
        }
        neighbors[i] = graph.neighbor(vertex, neighbor++);
      }
      neighborsLeft -= neighbors.length;
      return new GraphPart(
          LongArrayList.wrap(weights), IntArrayList.wrap(degrees), IntArrayList.wrap(neighbors));
    }
  }

  /** Fills arrays of the announced size, and checks that the result is a graph. */
  static final class Joiner {
    private final long[] weights;
    private final int[] offsets;
    private final int[] targets;
    private int weightCount;
    private int degreeCount;
    private int targetCount;

    Joiner(int vertices, long edges) throws BadInputException {
      if (vertices < 0
          || vertices == Integer.MAX_VALUE
          || edges < 0
          || edges > Integer.MAX_VALUE / 2) {
        throw new BadInputException(
            "a graph cannot have " + vertices + " vertices and " + edges + " edges");
      }
      weights = new long[vertices];
      offsets = new int[vertices + 1];
      targets = new int[(int) (2 * edges)];
    }

    void add(GraphPart part) throws BadInputException {
      if (part.getWeights().size() > weights.length - weightCount
          || part.getDegrees().size() > weights.length - degreeCount
          || part.getNeighbors().size() > targets.length - targetCount) {
        throw new BadInputException("the graph holds more vertices or edges than its record says");
      }
      for (long weight : part.getWeights()) {
        weights[weightCount++] = weight;
      }
      for (int degree : part.getDegrees()) {
        offsets[degreeCount + 1] = offsets[degreeCount] + degree;
        degreeCount++;
      }
      for (int target : part.getNeighbors()) {
        targets[targetCount++] = target;
      }
    }

    Graph graph() throws BadInputException {
      if (weightCount < weights.length
          || degreeCount < weights.length
          || targetCount < targets.length) {
        throw new BadInputException("the graph holds fewer vertices or edges than its record says");
      }
      try {
        return Graph.ofAdjacency(weights, offsets, targets);
      } catch (IllegalArgumentException e) {
        throw new BadInputException("the graph is not valid: " + e.getMessage(), e);
      }
    }
  }
}
