package dev.bellows.messaging.internal.payload;

import dev.bellows.core.Cliques;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Rows;

/** Makes records that tell the size and the form of a graph, without its content. */
public final class GraphSizes {
  private GraphSizes() {}

  public static GraphData of(Graph graph) {
    Cliques cliques = graph.cliques();
    Rows rows = cliques.count() == 0 ? null : new Rows(cliques.count(), cliques.entries(), null);
    return new GraphData(graph.vertexCount(), Edges.known(graph), null, null, rows);
  }

  public static GraphData of(GraphData whole) {
    Rows rows = whole.getRows();
    Rows bare = rows == null ? null : new Rows(rows.getCount(), rows.getEntries(), null);
    return new GraphData(whole.getVertices(), whole.getEdges(), null, null, bare);
  }
}
