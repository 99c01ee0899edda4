package dev.bellows.core.internal.formats;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.MeteredStream;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.VertexIds;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Reads graph6 and sparse6, which pack six bits into each character, and have a graph on each line.
 * Vertices are numbered from 0.
 */
final class Graph6Reader {
  private static final int BIAS = 63;
  private static final int BITS = 6;

  private static final int MAX_GRAPHS = 1_000_000;
  private static final int BYTES_PER_ID = 80;
  private static final Pattern HEADER = Pattern.compile("^>>(graph|sparse|digraph)6<<");

  /** The line of one graph, without a header. */
  record Line(long number, String text) {}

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
    InputStream metered =
        new MeteredStream(
            text, bytes -> reading.checkRoom("the file", bytes, 4 * bytes + 200L * lines.size()));
    BufferedReader in = new BufferedReader(new InputStreamReader(metered, ISO_8859_1));
    long number = 1;
    for (String line = in.readLine(); line != null; line = in.readLine(), number++) {
      String graph =
          HEADER.matcher(line.replace((char) TextScanner.CTRL_Z, ' ').strip()).replaceFirst("");
      if (!graph.isEmpty()) {
        lines.add(new Line(number, graph));
      }
      if (lines.size() > MAX_GRAPHS) {
        throw reading.error("holds more than " + MAX_GRAPHS + " graphs");
      }
    }
    if (lines.isEmpty()) {
      throw reading.error("the file holds no graph");
    }
    return lines;
  }

  static GraphFile read(Line line, Reading reading) throws IOException {
    return new Graph6Reader(line, reading).read();
  }

  private GraphFile read() throws IOException {
    String text = line.text();
    if (text.charAt(0) == '&' || text.charAt(0) == ';') {
      throw error(
          (text.charAt(0) == '&' ? "digraph6" : "incremental sparse6")
              + " cannot be read; write graph6 or sparse6");
    }
    boolean sparse = text.charAt(0) == ':';
    position = sparse ? BITS : 0;
    for (int i = sparse ? 1 : 0; i < text.length(); i++) {
      if (text.charAt(i) < BIAS || text.charAt(i) >= BIAS + (1 << BITS)) {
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
    return (long) BITS * line.text().length() - position;
  }

  private long take(int bits) {
    long value = 0;
    for (int i = 0; i < bits; i++, position++) {
      int character = line.text().charAt((int) (position / BITS)) - BIAS;
      value = (value << 1) | ((character >> (BITS - 1 - position % BITS)) & 1);
    }
    return value;
  }

  private BadInputException error(String cause) {
    return reading.error(line.number(), cause);
  }
}
