package dev.bellows.core.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.VertexIds;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads graph6 and sparse6, which pack six bits into each character, and have a graph on each line.
 * Vertices are numbered from 0.
 */
final class Graph6Reader {
  private static final int BIAS = 63;
  private static final int BITS = 6;
  private static final int DOS_END_OF_FILE = 0x1a;
  private static final int MAX_GRAPHS = 1_000_000;
  private static final int BYTES_PER_ID = 80;
  private static final Pattern HEADER = Pattern.compile("\\s*+>>(graph|sparse|digraph)6<<");

  /** The line of one graph, without a header. */
  @SuppressWarnings("ArrayRecordComponent") // Never changed or compared.
  record Line(long number, byte[] text) {}

  private final Line line;
  private final Reading reading;
  private final EdgeRecords edges;
  private long position;

  private Graph6Reader(Line line, Reading reading) {
    this.line = line;
    this.reading = reading;
    reading.readAs(GraphFormat.GRAPH6.toString());
    edges = new EdgeRecords(reading);
  }

  /** Returns the lines that are not blank. */
  static List<Line> lines(InputStream text, Reading reading) throws IOException {
    List<Line> lines = new ArrayList<>();
    ByteArrayOutputStream current = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 16];
    long bytes = 0;
    long number = 1;
    for (int count; (count = text.read(buffer)) >= 0; ) {
      bytes += count;
      reading.checkRoom("the file", bytes, 4 * bytes + 200L * lines.size());
      for (int i = 0; i < count; i++) {
        if (buffer[i] == '\n' || buffer[i] == '\r' || buffer[i] == DOS_END_OF_FILE) {
          endLine(current, number, lines, reading);
          number += buffer[i] == '\n' ? 1 : 0;
        } else {
          current.write(buffer[i]);
        }
      }
    }
    endLine(current, number, lines, reading);
    if (lines.isEmpty()) {
      throw reading.error("the file holds no graph");
    }
    return lines;
  }

  private static void endLine(
      ByteArrayOutputStream current, long number, List<Line> lines, Reading reading)
      throws BadInputException {
    String text = current.toString(ISO_8859_1).strip();
    Matcher header = HEADER.matcher(text);
    text = header.lookingAt() ? text.substring(header.end()) : text;
    current.reset();
    if (!text.isEmpty()) {
      lines.add(new Line(number, text.getBytes(ISO_8859_1)));
    }
    if (lines.size() > MAX_GRAPHS) {
      throw reading.error("holds more than " + MAX_GRAPHS + " graphs");
    }
  }

  static GraphFile read(Line line, Reading reading) throws IOException {
    return new Graph6Reader(line, reading).read();
  }

  private GraphFile read() throws IOException {
    byte[] text = line.text();
    if (text[0] == '&' || text[0] == ';') {
      throw error(
          (text[0] == '&' ? "digraph6" : "incremental sparse6")
              + " cannot be read; write graph6 or sparse6");
    }
    boolean sparse = text[0] == ':';
    position = sparse ? BITS : 0;
    for (int i = sparse ? 1 : 0; i < text.length; i++) {
      if (text[i] < BIAS || text[i] >= BIAS + (1 << BITS)) {
        throw error(
            "character " + (i + 1) + " is none of graph6 or sparse6, which run from ? to ~");
      }
    }
    long size = count(1);
    if (size == BIAS) {
      size = count(1);
      size = size == BIAS ? count(6) : (size << (2 * BITS)) | count(2);
    }
    reading.checkClaim(line.number(), size, 0);
    if (sparse) {
      readSparse((int) size);
    } else {
      readDense((int) size);
    }
    reading.checkRoom("a graph of " + size + " vertices", size, 2 * BYTES_PER_ID * size);
    edges.link((int) size);
    return edges.build(
        size == 0
            ? null
            : VertexIds.of(IntStream.range(0, (int) size).mapToObj(Integer::toString).toList()),
        null);
  }

  private long count(int characters) throws BadInputException {
    if (left() < (long) characters * BITS) {
      throw error("the line ends within the number of vertices");
    }
    return take(characters * BITS);
  }

  /** The bits are the upper triangle, column by column. */
  private void readDense(int size) throws IOException {
    long expected = ((long) size * (size - 1) / 2 + BITS - 1) / BITS;
    if (left() != expected * BITS) {
      throw error(
          "graph6 of %s vertices has %s characters of edges, but the line has %s"
              .formatted(size, expected, left() / BITS));
    }
    for (int v = 1; v < size; v++) {
      for (int u = 0; u < v; u++) {
        if (take(1) == 1) {
          edges.add(u, v, line.number());
        }
      }
    }
    if (take((int) left()) != 0) {
      throw error("this is no graph6, whose last character is filled with zero bits");
    }
  }

  /**
   * Each step is a bit that moves on to the next vertex, and a vertex: a later one to jump to, or
   * else a neighbour. What points beyond the graph is padding.
   */
  private void readSparse(int size) throws IOException {
    int width = size < 2 ? size : Integer.SIZE - Integer.numberOfLeadingZeros(size - 1);
    for (long v = 0; v < size && left() > width; ) {
      v += take(1);
      long other = take(width);
      if (other > v) {
        v = other;
      } else if (v < size) {
        edges.add((int) other, (int) v, line.number());
      }
    }
    // Some writers pad with further whole characters of 1 bits.
    take((int) (left() % BITS));
    while (left() > 0) {
      if (take(1) == 0) {
        throw error("the sparse6 names a vertex beyond its " + size);
      }
    }
  }

  private long left() {
    return (long) BITS * line.text().length - position;
  }

  private long take(int bits) {
    long value = 0;
    for (int i = 0; i < bits; i++, position++) {
      value =
          (value << 1)
              | (((line.text()[(int) (position / BITS)] - BIAS) >> (BITS - 1 - position % BITS))
                  & 1);
    }
    return value;
  }

  private BadInputException error(String cause) {
    return reading.error(line.number(), cause);
  }
}
