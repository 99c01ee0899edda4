package dev.bellows.pipe.internal;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import dev.bellows.core.io.WeightScale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What messages call a vertex: its number between two NULs. The client puts the caller's own name
 * there, so names need not cross the pipe.
 */
final class Names {
  private Names() {}

  static GraphFile on(Graph graph) {
    VertexIds ids =
        VertexIds.of(() -> IntStream.range(0, graph.vertexCount()).mapToObj(Names::of).iterator());
    return GraphFile.of(graph, ids, WeightScale.ONE);
  }

  /** Refuses a set if there is a pair that it must not hold. */
  static void refuse(Optional<Graph.Edge> pair, String set, String fault) {
    if (pair.isPresent()) {
      throw new IllegalArgumentException(
          "%s holds %s and %s, but %s"
              .formatted(set, of(pair.get().u()), of(pair.get().v()), fault));
    }
  }

  private static String of(int vertex) {
    return "\0" + vertex + "\0";
  }
}
