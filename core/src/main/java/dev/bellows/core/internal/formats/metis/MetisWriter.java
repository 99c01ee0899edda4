package dev.bellows.core.internal.formats.metis;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.io.Edges;
import java.io.IOException;
import java.io.OutputStream;

/** Writes METIS fmt 10 with sorted neighbours and LF line ends, as other solvers need it. */
public final class MetisWriter {
  private static final int FMT_VERTEX_WEIGHTS = 10;
  private static final int MAX_NUMBER_BYTES = 21;

  private final OutputStream out;
  private final byte[] buffer = new byte[1 << 16];
  private int size;

  private MetisWriter(OutputStream out) {
    this.out = out;
  }

  /** Writes {@code graph} and flushes {@code out}. */
  public static void write(Graph graph, OutputStream out) throws IOException {
    MetisWriter writer = new MetisWriter(out);
    writer.number(graph.vertexCount());
    writer.number(Edges.count(graph));
    writer.number(FMT_VERTEX_WEIGHTS);
    writer.endLine();
    for (int v = 0; v < graph.vertexCount(); v++) {
      writer.number(graph.weight(v));
      for (int i = 0; i < graph.degree(v); i++) {
        writer.number(graph.neighbor(v, i) + 1L);
      }
      writer.endLine();
    }
    out.write(writer.buffer, 0, writer.size);
    out.flush();
  }

  /** Appends the number and a space. */
  private void number(long value) throws IOException {
    if (size + MAX_NUMBER_BYTES > buffer.length) {
      out.write(buffer, 0, size);
      size = 0;
    }
    if (value < 0) {
      buffer[size++] = '-';
    }
    long rest = Math.abs(value);
    for (long power = 1, tenth = rest / 10; power <= tenth; power *= 10) {
      size++;
    }
    int last = size++;
    do {
      buffer[last--] = (byte) ('0' + rest % 10);
      rest /= 10;
    } while (rest > 0);
    buffer[size++] = ' ';
  }

  /** Turns the space after the last number into a line break. */
  private void endLine() {
    buffer[size - 1] = '\n';
  }
}
