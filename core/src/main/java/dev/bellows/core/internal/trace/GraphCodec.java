package dev.bellows.core.internal.trace;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;

/** The stored form of a graph in a trace file. docs/trace.md describes it. */
public final class GraphCodec {
  public static final int VERSION_WITH_ROWS = 4;

  private GraphCodec() {}

  public static void write(Graph graph, int version, BinaryOutput out) throws IOException {
    if (version >= VERSION_WITH_ROWS) {
      out.unsigned(graph.isExpanded() ? 0 : graph.cliques().count());
    }
    if (graph.isExpanded()) {
      writeEdges(graph, out);
    } else {
      writeRows(graph, out);
    }
  }

  private static void writeRows(Graph graph, BinaryOutput out) throws IOException {
    out.unsigned(graph.vertexCount());
    for (int v = 0; v < graph.vertexCount(); v++) {
      out.signed(graph.weight(v));
    }
    for (int row = 0; row < graph.cliques().count(); row++) {
      int[] members = graph.cliques().members(row);
      out.unsigned(members.length);
      for (int i = 0; i < members.length; i++) {
        out.unsigned(members[i] - (i == 0 ? 0 : members[i - 1]));
      }
    }
  }

  private static void writeEdges(Graph graph, BinaryOutput out) throws IOException {
    out.unsigned(graph.vertexCount());
    for (int v = 0; v < graph.vertexCount(); v++) {
      out.signed(graph.weight(v));
      out.unsigned(graph.degree(v));
      int previous = v;
      for (int i = 0; i < graph.degree(v); i++) {
        int u = graph.neighbor(v, i);
        out.signed(u - previous);
        previous = u;
      }
    }
  }

  /** Reads a graph. Memory grows with what the stream holds, never with what it claims. */
  public static Graph read(BinaryInput in) throws IOException {
    int rows =
        in.version() < VERSION_WITH_ROWS ? 0 : in.upTo(BinaryInput.MAX_COUNT, "the row count");
    int n = in.upTo(BinaryInput.MAX_COUNT, "the vertex count");
    try {
      return rows == 0 ? readEdges(in, n) : readRows(in, n, rows);
    } catch (IllegalArgumentException e) {
      throw new BadInputException("the trace is damaged: " + e.getMessage(), e);
    }
  }

  private static Graph readRows(BinaryInput in, int n, int rows) throws IOException {
    Graph.Builder graph = Graph.builder();
    for (int v = 0; v < n; v++) {
      graph.addVertices(in.signed());
    }
    for (int row = 0; row < rows; row++) {
      int[] members = new int[in.upTo(n, "the size of a row")];
      for (int i = 0; i < members.length; i++) {
        members[i] = (i == 0 ? 0 : members[i - 1]) + in.upTo(n, "a member of a row");
      }
      graph.addClique(members);
    }
    return graph.build();
  }

  private static Graph readEdges(BinaryInput in, int n) throws IOException {
    LongArrayList weights = new LongArrayList();
    IntArrayList offsets = IntArrayList.of(0);
    IntArrayList targets = new IntArrayList();
    for (int v = 0; v < n; v++) {
      weights.add(in.signed());
      int u = v;
      for (int left = in.upTo(n, "a degree"); left > 0; left--) {
        u += (int) in.signed();
        targets.add(u);
      }
      offsets.add(targets.size());
    }
    return Graph.ofAdjacency(weights.toLongArray(), offsets.toIntArray(), targets.toIntArray());
  }
}
