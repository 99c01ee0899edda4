package dev.bellows.core.internal.formats.table;

import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.SuspectIds;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.internal.formats.sniff.Dialect;
import dev.bellows.core.internal.formats.sniff.Dialect.ListStyle;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Row;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;

/** Reads vertices with their neighbours, in any {@link ListStyle}. */
public final class AdjacencyListReader {
  private final Reading reading;
  private final TextScanner text;
  private final Row row;
  private final VertexLabels labels;
  private final EdgeRecords edges;
  private final IntArrayList vertices = new IntArrayList();

  private AdjacencyListReader(Head head, Dialect.Grid grid, Reading reading) throws IOException {
    this.reading = reading;
    row = grid.open(head, Row.LONG_LINE);
    text = row.text();
    labels = new VertexLabels(reading, false);
    edges = new EdgeRecords(reading);
  }

  public static GraphFile read(Head head, Dialect.Lists layout, Reading reading)
      throws IOException {
    AdjacencyListReader reader = new AdjacencyListReader(head, layout.grid(), reading);
    ListStyle style = layout.style();
    if (style == ListStyle.LGL) {
      reader.readLgl();
    }
    while (reader.row.next()) {
      switch (style) {
        case COLONS -> reader.readColonLine();
        case DEGREES -> reader.readBlock();
        default -> reader.readLine(style == ListStyle.SIF ? 2 : 1);
      }
    }
    return Doubts.raise(
        reader.build(style != ListStyle.SIF && style != ListStyle.LGL), layout, reading);
  }

  private void readLine(int firstNeighbor) throws IOException {
    if (row.filled() > 1 && row.filled() <= firstNeighbor) {
      throw text.error(
          row.line(),
          "the line should be a vertex alone, or a vertex, a kind of edge and neighbours");
    }
    int vertex = labels.of(row, 0);
    vertices.add(vertex);
    for (int cell = firstNeighbor; cell < row.filled(); cell++) {
      edges.add(vertex, labels.of(row, cell), row.line());
    }
  }

  private void readLgl() throws IOException {
    while (!text.atEnd()) {
      boolean isVertex = text.hasToken() && text.skipLetter('#');
      row.read();
      if (row.filled() > (isVertex ? 1 : vertices.isEmpty() ? 0 : 2)
          || (isVertex && row.filled() == 0)) {
        throw text.error(
            row.line(), "in LGL, a line is '# VERTEX', or below that a neighbour and its weight");
      } else if (isVertex) {
        vertices.add(labels.of(row, 0));
      } else if (row.filled() > 0) {
        edges.add(vertices.topInt(), labels.of(row, 0), row.line());
      }
    }
  }

  private void readColonLine() throws IOException {
    String[] halves = String.join(" ", row.cells()).split(":", 2);
    if (halves.length < 2) {
      throw text.error(
          row.line(), "the line has no colon after its vertex, as those above it have");
    }
    int vertex = labels.of(halves[0].strip(), row.line());
    vertices.add(vertex);
    String list = halves[1].strip().replaceFirst("^[\\[{](.*)[]}]$", "$1");
    if (list.matches(".*[\\[({:'].*")) {
      throw text.error(
          row.line(), "the neighbours must be plain ids, with spaces or commas between them");
    }
    for (String neighbor : list.split("[ ,]+", -1)) {
      if (!neighbor.isEmpty()) {
        edges.add(vertex, labels.of(neighbor, row.line()), row.line());
      }
    }
  }

  private void readBlock() throws IOException {
    if (row.filled() != 2 || !row.cell(1).matches("\\d{1,9}")) {
      throw text.error(row.line(), "the line should be a vertex and its degree");
    }
    int vertex = labels.of(row, 0);
    vertices.add(vertex);
    for (int left = Integer.parseInt(row.cell(1)); left > 0; left--) {
      if (!row.next()) {
        throw text.error("the file looks truncated: it ends before the last neighbour of a vertex");
      }
      if (row.filled() > 1 && !row.cell(1).startsWith("{")) {
        throw text.error(row.line(), "the line should be a neighbour and its attributes");
      }
      edges.add(vertex, labels.of(row, 0), row.line());
    }
  }

  /**
   * @param oneLineEach whether every vertex should have a line of its own, and just one
   */
  private GraphFile build(boolean oneLineEach) throws IOException {
    if (vertices.isEmpty()) {
      throw text.error("the file lists no vertices");
    }
    VertexLabels.Numbering numbering = labels.number(vertices, edges.ends());
    long listed = vertices.intStream().distinct().count();
    // The words of a name with spaces would each be taken for a vertex.
    if (oneLineEach && listed < vertices.size() && reading.options().format().isEmpty()) {
      throw reading.error(
          "a vertex has more than one line of this adjacency list; quote names that hold spaces");
    }
    if (oneLineEach && listed < numbering.vertices()) {
      reading.warn(
          "%s of the %s vertices have no line of their own; if all should, the file is truncated"
              .formatted(numbering.vertices() - listed, numbering.vertices()));
    }
    edges.link(numbering.vertices());
    edges.checkEnd(text);
    if (numbering.ids() != null) {
      SuspectIds.warnOf(numbering.ids(), reading);
    }
    return edges.buildOpen(numbering.ids());
  }
}
