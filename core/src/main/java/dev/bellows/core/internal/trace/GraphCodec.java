package dev.bellows.core.internal.trace;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;

/** The stored form of a graph in a trace file. docs/trace.md describes it. */
public final class GraphCodec {
  private GraphCodec() {}

  public static void write(Graph graph, BinaryOutput out) throws IOException {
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
    int n = in.upTo(BinaryInput.MAX_COUNT, "the vertex count");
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
    try {
      return Graph.ofAdjacency(weights.toLongArray(), offsets.toIntArray(), targets.toIntArray());
    } catch (IllegalArgumentException e) {
      throw new BadInputException("the trace is damaged: " + e.getMessage(), e);
    }
  }
}
