package dev.bellows.core.internal.io;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Cliques;
import dev.bellows.core.Graph;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Counts and lists the edges of any graph. Of one that is not expanded, {@link Graph#edgeCount}
 * tells neither how many there are nor what room the graph takes.
 */
public final class Edges {
  /** Stands in records for the edges of a graph that is not expanded. */
  public static final long UNCOUNTED = -1;

  /** Both directions of so many can be numbered in 32 bits, as readers of METIS do. */
  private static final long MOST = Integer.MAX_VALUE / 2;

  /** The arrays may fill a quarter of the heap. */
  private static final int HEAP_PER_EDGE = 32;

  private Edges() {}

  /** Returns their number, or {@link #UNCOUNTED}. */
  public static long known(Graph graph) {
    return graph.isExpanded() ? graph.edgeCount() : UNCOUNTED;
  }

  /** Returns the size that memory and time grow with: the stored edges, or the rows' entries. */
  public static long stored(Graph graph) {
    return Math.max(known(graph), graph.cliques().entries());
  }

  /** Returns their number, or refuses more than a file can have. It may go through them all. */
  public static long count(Graph graph) throws BadInputException {
    return count(graph, MOST);
  }

  /** Like the other, where rows may hold {@code most}. */
  public static long count(Graph graph, long most) throws BadInputException {
    if (graph.isExpanded()) {
      return graph.edgeCount();
    }
    Cliques rows = graph.cliques();
    int[] sizes = IntStream.range(0, rows.count()).map(row -> rows.members(row).length).toArray();
    // A vertex has at least the neighbours of its longest row, which settles a huge graph at once.
    int[] least = new int[graph.vertexCount()];
    Arrays.setAll(
        least, v -> Arrays.stream(rows.holding(v)).map(row -> sizes[row] - 1).max().orElse(0));
    long ends = Arrays.stream(least).asLongStream().sum();
    for (int v = 0; v < least.length && ends <= 2 * most; v++) {
      ends += graph.degree(v) - least[v];
    }
    if (ends > 2 * most) {
      throw new BadInputException("the rows hold more than " + most + " edges, too many to list");
    }
    return ends / 2;
  }

  /** Returns the graph with its edges stored, or refuses more than the heap has room for. */
  public static Graph listed(Graph graph) throws BadInputException {
    if (!graph.isExpanded()) {
      var unused =
          count(graph, Math.min(MOST - 8, Runtime.getRuntime().maxMemory() / HEAP_PER_EDGE));
    }
    return graph.expanded();
  }
}
