package dev.bellows.core.internal.formats.table;

import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.Row;
import dev.bellows.core.internal.formats.builder.SuspectIds;
import dev.bellows.core.internal.formats.builder.Table;
import dev.bellows.core.internal.formats.builder.Table.Line;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.internal.formats.text.EdgeListStyle;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Reads a vertex and its neighbours on each line, or as NetworkX also writes it, a vertex and its
 * degree above a line for each neighbour.
 */
public final class AdjacencyListReader {
  private static final Pattern NETWORKX = Pattern.compile("#[^\\n]*+\\n# GMT [^\\n]*+\\n#");
  private static final Pattern NAMED = Pattern.compile("(?i).*\\.adj(list)?(\\.(gz|bz2|xz))?");
  private static final Pattern COLON_LINE = Pattern.compile("[^\\s:,]++ ?:(\\s.*)?");

  private final Reading reading;
  private final TextScanner text;
  private final Row row;
  private final VertexLabels labels;
  private final EdgeRecords edges;
  private final IntArrayList vertices = new IntArrayList();

  private AdjacencyListReader(Table table, Reading reading) throws IOException {
    this.reading = reading;
    text = table.open(reading);
    row = table.rowOf(text, Table.LONG_LINE);
    labels = new VertexLabels(reading, false);
    edges = new EdgeRecords(reading);
  }

  /** Returns whether the name, the comments or the colons of a file say that it is one. */
  public static boolean isAnnounced(Head head, Reading reading) throws IOException {
    return NAMED.matcher(reading.name()).matches()
        || NETWORKX.matcher(head.start()).lookingAt()
        || hasColons(head);
  }

  private static boolean hasColons(Head head) throws IOException {
    TextScanner lines = head.lines();
    int count = 0;
    for (; count < EdgeListStyle.SAMPLE_LINES && lines.skipToValue(); lines.nextLine(), count++) {
      if (!COLON_LINE.matcher(lines.restOfLine()).matches()) {
        return false;
      }
    }
    return count > 1;
  }

  /** Returns whether the rows of a table make a better adjacency list than an edge list. */
  public static boolean isLikely(Table table) {
    List<Line> rows = table.rows();
    List<String> firsts = Table.column(rows, 0);
    if (isMultiline(table)) {
      return true;
    }
    if (rows.size() < 3
        || !Table.areDistinct(firsts)
        || rows.stream().allMatch(line -> line.size() <= 2)) {
      return false;
    }
    Map<String, List<String>> lists =
        rows.stream()
            .collect(
                Collectors.toMap(
                    line -> line.cell(0), line -> line.cells().subList(1, line.size())));
    List<Boolean> mutual =
        rows.stream()
            .flatMap(
                line ->
                    line.cells().stream()
                        .skip(1)
                        .filter(lists::containsKey)
                        .map(
                            other ->
                                lists.getOrDefault(other, List.of()).contains(line.cell(0))
                                    && !other.equals(line.cell(0))))
            .toList();
    boolean closed = lists.values().stream().flatMap(List::stream).allMatch(lists::containsKey);
    long widths = rows.stream().map(Line::size).distinct().count();
    return (closed || !table.isWhole())
        && (widths > 2
            ? !mutual.isEmpty() || Table.countUp(firsts)
            : mutual.size() >= 2 * rows.size() - 2 && !mutual.contains(false));
  }

  private static boolean isMultiline(Table table) {
    return table.rows().stream()
        .anyMatch(
            line ->
                line.size() == 2
                    && line.cell(1).matches("\\{(}|'.*)")
                    && !line.cell(0).endsWith(":"));
  }

  public static GraphFile read(Head head, Reading reading) throws IOException {
    boolean colons = hasColons(head);
    EdgeListStyle style =
        EdgeListStyle.of(
            head, reading.options().delimiter().orElse(colons ? Character.valueOf(' ') : null));
    Table table = Table.untitled(head, reading.name(), style);
    AdjacencyListReader reader = new AdjacencyListReader(table, reading);
    boolean multiline = isMultiline(table);
    while (reader.nextRow()) {
      if (colons) {
        reader.readColonLine();
      } else if (multiline) {
        reader.readBlock();
      } else {
        reader.readLine();
      }
    }
    return reader.build();
  }

  private boolean nextRow() throws IOException {
    while (text.skipToValue()) {
      row.read();
      if (row.filled() > 0) {
        return true;
      }
    }
    return false;
  }

  private void readLine() throws IOException {
    int vertex = row.label(0, labels);
    vertices.add(vertex);
    for (int cell = 1; cell < row.filled(); cell++) {
      edges.add(vertex, row.label(cell, labels), row.line());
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
    int vertex = row.label(0, labels);
    vertices.add(vertex);
    for (int left = Integer.parseInt(row.cell(1)); left > 0; left--) {
      if (!nextRow()) {
        throw text.error("the file looks truncated: it ends before the last neighbour of a vertex");
      }
      if (row.filled() > 1 && !row.cell(1).startsWith("{")) {
        throw text.error(row.line(), "the line should be a neighbour and its attributes");
      }
      edges.add(vertex, row.label(0, labels), row.line());
    }
  }

  private GraphFile build() throws IOException {
    if (vertices.isEmpty()) {
      throw text.error("the file lists no vertices");
    }
    VertexLabels.Numbering numbering = labels.number(vertices, edges.ends());
    long listed = vertices.intStream().distinct().count();
    // The words of a name with spaces would each be taken for a vertex.
    if (listed < vertices.size() && reading.options().format().isEmpty()) {
      throw reading.error(
          "a vertex has more than one line of this adjacency list; quote names that hold spaces");
    }
    if (listed < numbering.vertices()) {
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
