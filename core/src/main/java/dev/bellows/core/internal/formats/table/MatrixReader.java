package dev.bellows.core.internal.formats.table;

import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.internal.formats.sniff.Dialect;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Row;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads an adjacency matrix, in which every entry but 0 is an edge. */
public final class MatrixReader {
  private final Dialect.Matrix shape;
  private final Reading reading;
  private final TextScanner text;
  private final Row row;
  private final VertexLabels labels;
  private final EdgeRecords edges;

  /** The label of each row. */
  private final IntArrayList names = new IntArrayList();

  private MatrixReader(Head head, Dialect.Matrix shape, Reading reading) throws IOException {
    this.shape = shape;
    this.reading = reading;
    row = shape.grid().open(head, Row.LONG_LINE);
    text = row.text();
    labels = new VertexLabels(reading, false);
    edges = new EdgeRecords(reading);
  }

  public static GraphFile read(Head head, Dialect.Matrix shape, Reading reading)
      throws IOException {
    return Doubts.raise(new MatrixReader(head, shape, reading).read(), shape, reading);
  }

  private GraphFile read() throws IOException {
    reading.checkSize(shape.size(), 0);
    while (row.next()) {
      readRow();
    }
    if (names.size() < shape.size()) {
      throw text.error(
          "the matrix has %s columns, but ends after %s rows; it looks truncated"
              .formatted(shape.size(), names.size()));
    }
    IntArrayList columns = columnLabels();
    IntArrayList ends = edges.ends();
    for (int i = 0; i < ends.size(); i++) {
      ends.set(i, (i % 2 == 0 ? names : columns).getInt(ends.getInt(i)));
    }
    VertexLabels.Numbering numbering = labels.number(names, ends);
    if (numbering.vertices() != shape.size()) {
      throw reading.error("two rows of the matrix have the same label");
    }
    edges.link(shape.size());
    reading.warnOfDiagonal(shape.size());
    return edges.build(numbering.ids(), null);
  }

  private void readRow() throws IOException {
    int from = shape.namesRows() ? 1 : 0;
    if (names.size() == shape.size()) {
      throw text.error(
          row.line(), "the matrix has more rows than its " + shape.size() + " columns");
    }
    if (row.size() < from + shape.size() || row.filled() > from + shape.size()) {
      throw text.error(
          row.line(),
          "the row has %s entries, but the matrix has %s columns"
              .formatted(row.size() - from, shape.size()));
    }
    int vertex = names.size();
    names.add(
        shape.namesRows()
            ? labelOfRow()
            : shape.headings().isEmpty()
                ? vertex + 1
                : labels.of(shape.headings().get(vertex), row.line()));
    for (int column = 0; column < shape.size(); column++) {
      if (!row.isZero(from + column)) {
        String entry = row.cell(from + column);
        if (!Cells.isEntry(entry)) {
          throw text.error(
              row.line(), "the entry " + TextScanner.quoted(entry) + " is not a number");
        }
        edges.add(vertex, column, row.line());
      }
    }
  }

  private int labelOfRow() throws IOException {
    if (row.isEmpty(0)) {
      throw text.error(
          row.line(),
          "this row of the matrix has no label; give its vertex a name, in the header too");
    }
    return labels.of(row, 0);
  }

  /**
   * Columns go by their headings if those are the rows' labels, and by their places if they are
   * other words, as R makes them up.
   */
  private IntArrayList columnLabels() throws IOException {
    IntArrayList columns = new IntArrayList();
    for (String heading : shape.headings()) {
      columns.add(labels.of(heading, 1));
    }
    Set<Integer> known = Set.copyOf(names);
    long shared = columns.intStream().filter(known::contains).count();
    if (shared == shape.size()) {
      return columns;
    }
    boolean renamed =
        IntStream.range(0, columns.size())
            .allMatch(i -> isMadeUpFrom(shape.headings().get(i), labels.text(names.getInt(i)), i));
    if (!renamed) {
      throw reading.error(
          "the rows and the columns of the matrix have different labels, so it is not that of one graph's vertices");
    }
    return names;
  }

  private static boolean isMadeUpFrom(String heading, String name, int place) {
    return heading.matches("[VX]?(" + place + "|" + (place + 1) + ")")
        || letters(heading).equalsIgnoreCase(letters(name));
  }

  private static String letters(String label) {
    return label.replaceAll("[^\\p{L}\\p{N}]", "").replaceFirst("(?i)^X", "");
  }
}
