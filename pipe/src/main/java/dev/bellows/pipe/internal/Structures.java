package dev.bellows.pipe.internal;

import dev.bellows.core.Cliques;
import dev.bellows.core.Graph;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A graph without its weights, on the pipe: the number of vertices, a form, the lengths of some
 * lists and all their entries. The client deals with self-loops, so they are skipped here.
 */
final class Structures {
  /** The entries are the two ends of each edge, and there are no lengths. */
  private static final int EDGES = 0;

  /** A list for each vertex. Only its greater neighbours count. */
  private static final int NEIGHBOURS = 1;

  /** A list for each row of a set packing. */
  private static final int ROWS = 2;

  private Structures() {}

  /** Returns the graph with all weights 0. */
  static Graph read(Decoder in) {
    Graph.Builder graph = Graph.builder().addVertices(new long[(int) in.number()]);
    long form = in.number();
    int[] lengths = in.ints();
    int[] entries = in.ints();
    for (int i = 0; form == EDGES && i < entries.length; i += 2) {
      if (entries[i] != entries[i + 1]) {
        graph.addEdge(entries[i], entries[i + 1]);
      }
    }
    for (int list = 0, from = 0; list < lengths.length; from += lengths[list++]) {
      if (form == ROWS) {
        graph.addClique(Arrays.copyOfRange(entries, from, from + lengths[list]));
      } else {
        for (int i = from; i < from + lengths[list]; i++) {
          if (entries[i] > list) {
            graph.addEdge(list, entries[i]);
          }
        }
      }
    }
    return graph.build();
  }

  static Encoder write(Graph graph, Encoder out) {
    Cliques rows = graph.cliques();
    int[][] lists =
        rows.count() > 0
            ? IntStream.range(0, rows.count()).mapToObj(rows::members).toArray(int[][]::new)
            : IntStream.range(0, graph.vertexCount())
                .mapToObj(v -> IntStream.of(graph.neighbors(v)).filter(u -> u > v).toArray())
                .toArray(int[][]::new);
    return out.number(graph.vertexCount())
        .number(rows.count() > 0 ? ROWS : NEIGHBOURS)
        .ints(Arrays.stream(lists).mapToInt(list -> list.length).toArray())
        .ints(Arrays.stream(lists).flatMapToInt(IntStream::of).toArray());
  }
}
