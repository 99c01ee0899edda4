package dev.bellows.messaging.internal.payload;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.GraphPart;
import dev.bellows.schemas.Rows;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts a graph into parts of bounded size, and joins them again. */
final class GraphParts {
  // The longest that Avro's variable-length numbers get.
  private static final int LONG_BYTES = 10;
  private static final int INT_BYTES = 5;

  private GraphParts() {}

  /** Returns a bound on the encoded size of the arrays of {@code graph}. */
  static long maxBytes(Graph graph) {
    return (long) graph.vertexCount() * (LONG_BYTES + INT_BYTES) + listed(graph) * INT_BYTES;
  }

  /** Returns the length of all the vertices' lists: of their rows, or else of their neighbours. */
  private static long listed(Graph graph) {
    return graph.cliques().count() > 0 ? graph.cliques().entries() : 2 * graph.edgeCount();
  }

  /** Makes one part at a time, so that a large graph is never held twice. */
  static final class Cutter {
    private final Graph graph;
    private final boolean ofRows;
    private int described;
    private int vertex;
    private int[] list = {};
    private int neighbor;
    private long neighborsLeft;

    Cutter(Graph graph) {
      this.graph = graph;
      ofRows = graph.cliques().count() > 0;
      neighborsLeft = listed(graph);
    }

    /** Returns the part of the graph that has been cut, from 0 to 1. */
    double share() {
      return 1
          - (double) (graph.vertexCount() - described + neighborsLeft)
              / (graph.vertexCount() + listed(graph));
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
        degrees[i] = ofRows ? graph.cliques().holding(described).length : graph.degree(described);
      }
      int room = (bytes - vertices * (LONG_BYTES + INT_BYTES)) / INT_BYTES;
      int[] neighbors = new int[(int) Math.min(neighborsLeft, room)];
      for (int i = 0; i < neighbors.length; i++) {
        while (neighbor == list.length) {
          list = ofRows ? graph.cliques().holding(vertex) : graph.neighbors(vertex);
          vertex++;
          neighbor = 0;
        }
        neighbors[i] = list[neighbor++];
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
    private final @Nullable Rows rows;
    private final boolean expanded;
    private int weightCount;
    private int degreeCount;
    private int targetCount;

    Joiner(GraphData size) throws BadInputException {
      rows = size.getRows();
      int vertices = size.getVertices();
      long edges = size.getEdges();
      expanded = edges >= 0;
      if (vertices < 0
          || vertices == Integer.MAX_VALUE
          || (rows == null
              ? edges < 0 || edges > Integer.MAX_VALUE / 2
              : rows.getCount() < 1
                  || rows.getCount() == Integer.MAX_VALUE
                  || rows.getEntries() < 0)) {
        String rest =
            rows == null
                ? edges + " edges"
                : rows.getCount() + " rows of " + rows.getEntries() + " entries";
        throw new BadInputException("a graph cannot have " + vertices + " vertices and " + rest);
      }
      weights = new long[vertices];
      offsets = new int[vertices + 1];
      targets = new int[rows == null ? (int) (2 * edges) : rows.getEntries()];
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
        return rows == null
            ? Graph.ofAdjacency(weights, offsets, targets)
            : ofRows(rows.getCount());
      } catch (IllegalArgumentException e) {
        throw new BadInputException("the graph is not valid: " + e.getMessage(), e);
      }
    }

    /** Turns the rows of each vertex into the vertices of each row. */
    private Graph ofRows(int count) {
      int[] ends = new int[count + 1];
      for (int row : targets) {
        if (row < 0 || row >= count) {
          throw new IllegalArgumentException("it has no row " + row);
        }
        ends[row + 1]++;
      }
      Arrays.parallelPrefix(ends, Integer::sum);
      int[] members = new int[targets.length];
      if (offsets[weights.length] != targets.length
          || IntStream.range(0, weights.length).anyMatch(v -> offsets[v] > offsets[v + 1])) {
        throw new IllegalArgumentException("its degrees do not add up to its entries");
      }
      for (int v = 0; v < weights.length; v++) {
        for (int i = offsets[v]; i < offsets[v + 1]; i++) {
          members[ends[targets[i]]++] = v;
        }
      }
      Graph.Builder graph = Graph.builder().addVertices(weights);
      for (int row = 0; row < count; row++) {
        graph.addClique(Arrays.copyOfRange(members, row == 0 ? 0 : ends[row - 1], ends[row]));
      }
      return expanded ? graph.build().expanded() : graph.build().unexpanded();
    }
  }
}
