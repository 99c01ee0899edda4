package dev.bellows.core.internal.formats.table;

import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.Row;
import dev.bellows.core.internal.formats.builder.Table;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.internal.formats.text.TextLines;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.Set;
import java.util.stream.IntStream;

/** Reads an adjacency matrix, in which every entry but 0 is an edge. */
public final class MatrixReader {
  private final MatrixShape shape;
  private final Reading reading;
  private final TextScanner text;
  private final Row row;
  private final VertexLabels labels;
  private final EdgeRecords edges;

  /** The label of each row. */
  private final IntArrayList names = new IntArrayList();

  private MatrixReader(Table table, MatrixShape shape, Reading reading) throws IOException {
    this.shape = shape;
    this.reading = reading;
    text = table.open(reading);
    row = table.rowOf(text, Table.LONG_LINE);
    labels = new VertexLabels(reading, false);
    edges = new EdgeRecords(reading);
  }

  public static GraphFile read(Table table, Reading reading) throws IOException {
    MatrixShape shape =
        MatrixShape.of(table, false)
            .or(() -> MatrixShape.of(table, true))
            .orElseThrow(
                () -> reading.error("is no square matrix of numbers, with or without labels"));
    return new MatrixReader(table, shape, reading).read();
  }

  private GraphFile read() throws IOException {
    reading.checkSize(shape.size(), 0);
    boolean skip = shape.skipsFirstRow();
    while (text.skipToValue()) {
      row.read();

      if (row.filled() > 0 && !skip) {
        readRow();
      }
      skip &= row.filled() == 0;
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
            ? row.label(0, labels)
            : shape.headings().isEmpty()
                ? vertex + 1
                : labels.of(shape.headings().get(vertex), row.line()));
    String zero = "0";
    for (int column = 0; column < shape.size(); column++) {
      String entry = row.isPlainZero(from + column) ? zero : row.cell(from + column);
      if (entry.equals(zero) || MatrixShape.isZero(entry)) {
        zero = entry;
      } else if (MatrixShape.isEntry(entry)) {
        edges.add(vertex, column, row.line());
      } else {
        throw text.error(row.line(), "the entry " + TextLines.quoted(entry) + " is not a number");
      }
    }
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
