package dev.bellows.core.internal.formats.table;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Flag;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.SuspectIds;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.internal.formats.sniff.Dialect;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Row;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;

/** Reads one edge on each line: plain lists, CSV, SNAP and KONECT. Further columns are ignored. */
public final class EdgeListReader {
  /** More than in other formats, since each gets a label, a rank and the text of an id. */
  private static final int BYTES_PER_DECLARED_VERTEX = 160;

  private final Dialect.EdgeRows layout;
  private final Reading reading;
  private final Row row;
  private final TextScanner text;
  private final VertexLabels labels;
  private final EdgeRecords edges;
  private final boolean skipsZeros;

  /** The labels of vertices that exist even if no edge has them. */
  private final IntArrayList declared = new IntArrayList();

  private long zeros;
  private boolean hasDiagonal;

  private EdgeListReader(Head head, Dialect.EdgeRows layout, Reading reading) throws IOException {
    this.layout = layout;
    this.reading = reading;
    row = layout.grid().open(head, TextScanner.MAX_LINE);
    text = row.text();
    labels = new VertexLabels(reading, layout.bipartite());
    edges = new EdgeRecords(reading);
    skipsZeros = layout.value() >= 0 && reading.skipsZeros();
    reading.noteUsed(Flag.COLUMNS);
    reading.noteUsed(Flag.HEADER);
  }

  public static GraphFile read(Head head, Dialect.EdgeRows layout, Reading reading)
      throws IOException {
    return Doubts.raise(new EdgeListReader(head, layout, reading).read(), layout, reading);
  }

  private GraphFile read() throws IOException {
    Dialect.Size size = layout.size();
    if (size != null) {
      // The count may take in both directions of each edge.
      reading.checkClaim(
          size.line(), size.vertices() + size.secondSide(), Math.max(0, size.edges()) / 2);
    }
    while (row.next()) {
      if (!isTotal()) {
        addEdge();
      }
    }
    long rows = edges.size() + (skipsZeros ? zeros : 0);
    if (rows == 0 && size == null) {
      throw text.error("the file lists no edges");
    }
    boolean hasNames = edges.ends().intStream().anyMatch(label -> label < 0);
    if (hasNames) {
      refuseHeadingAsVertex();
    }
    if (size != null && size.numbers()) {
      declare(size, rows);
    }
    reading.warn(
        "names that start with # or % need quotes; skipped",
        row.commentsLikeRows(hasNames), "comment line");
    VertexLabels.Numbering numbering = labels.number(edges.ends(), declared);
    edges.link(numbering.vertices());
    if (size != null && size.edges() >= 0 && rows == edges.size()) {
      checkCounts(size, numbering.vertices());
    }
    edges.checkEnd(text);
    if (layout.value() >= 0) {
      reading.warnOfZeros("column " + layout.column(layout.value()), zeros);
    }
    if (hasDiagonal) {
      reading.warnOfDiagonal(numbering.vertices());
    }
    if (hasNames && numbering.ids() != null) {
      SuspectIds.warnOf(numbering.ids(), reading);
    }
    return size == null || !size.numbers()
        ? edges.buildOpen(numbering.ids())
        : edges.build(numbering.ids(), null);
  }

  /** Knows the row that a spreadsheet has below its table. Only the last one is looked at. */
  private boolean isTotal() throws IOException {
    boolean last =
        text.atEnd()
            || text.peek() == '\n'
            || text.peek() == '\r'
            || text.peek() == layout.grid().delimiter();
    if (!last
        || edges.size() == 0
        || !Cells.isTotal(row.cell(0))
        || edges.ends().contains(labels.of(row, 0))) {
      return false;
    }
    reading.warn("took line " + row.line() + " for a total, and not for an edge");
    return true;
  }

  private void addEdge() throws IOException {
    if (row.size() <= Math.max(layout.source(), layout.target())) {
      throw text.error(
          row.line(), "an edge needs two vertices, but the line ends before the second");
    }
    Dialect.Width width = layout.width();
    boolean cut = row.size() < width.least() && !text.lastLineEnded();
    if (cut || (!width.ragged() && (row.size() < width.least() || row.filled() > width.most()))) {
      throw text.error(
          row.line(),
          "the line has %s values, but line %s has %s%s"
              .formatted(
                  row.filled(),
                  width.line(),
                  width.least(),
                  cut ? "; the file looks truncated" : width.advice()));
    }
    int from = labels.of(row, layout.source());
    int to = labels.of(row, layout.target()) + (layout.bipartite() ? VertexLabels.SECOND_SIDE : 0);
    int value = layout.value();
    boolean zero = value >= 0 && value < row.size() && !row.isEmpty(value) && row.isZero(value);
    zeros += zero ? 1 : 0;
    hasDiagonal |= from == to && value >= 0 && !zero;
    if (zero && skipsZeros) {
      declared.add(from);
      declared.add(to);
      reading.checkRoom("the list", declared.size(), 12L * declared.size());
    } else {
      edges.add(from, to, row.line());
    }
  }

  private void refuseHeadingAsVertex() throws IOException {
    if (reading.options().headerRow().isPresent() || !reading.options().columns().isEmpty()) {
      return;
    }
    for (int column : List.of(layout.source(), layout.target())) {
      String heading = column < layout.headings().size() ? layout.headings().get(column) : "";
      if (heading.matches("\\p{L}[\\p{L}\\p{N}_. -]{0,99}")
          && edges.ends().contains(labels.of(heading, 1))) {
        throw text.error(
            layout.grid().firstLine() - 1,
            "%s seems to name a column, but is a vertex further down; give --header to skip this row, or --no-header if it is an edge"
                .formatted(TextScanner.quoted(heading)));
      }
    }
  }

  private void declare(Dialect.Size size, long rows) throws IOException {
    if (rows < size.edges()) {
      edges.requireCount(size.line(), size.edges(), "edges");
    }
    long count = size.vertices() + size.secondSide();
    reading.checkSize(count, 0);
    reading.checkRoom(
        "a graph of " + count + " vertices", count, BYTES_PER_DECLARED_VERTEX * count);
    int firstId = !layout.bipartite() && (edges.ends().contains(0) || declared.contains(0)) ? 0 : 1;
    for (IntArrayList ids : List.of(edges.ends(), declared)) {
      for (int i = 0; i < ids.size(); i++) {
        boolean second = ids.getInt(i) >= VertexLabels.SECOND_SIDE;
        int id = ids.getInt(i) - (second ? VertexLabels.SECOND_SIDE : 0);
        long lastId = firstId - 1 + (second ? size.secondSide() : size.vertices());
        if (id < firstId || id > lastId) {
          throw text.error(
              size.line(),
              "by this line ids run from %s to %s, but the file has vertex %s"
                  .formatted(firstId, lastId, labels.shown(ids.getInt(i))));
        }
      }
    }
    if (size.edges() < 0 && rows == count && edges.ends().intStream().distinct().count() < count) {
      throw text.error(
          size.line(),
          "this line could count the vertices or the edges; write both, as 'VERTICES EDGES', and give --header");
    }
    IntStream.range(0, (int) size.vertices()).forEach(i -> declared.add(firstId + i));
    IntStream.range(0, (int) size.secondSide())
        .forEach(i -> declared.add(VertexLabels.SECOND_SIDE + firstId + i));
  }

  private void checkCounts(Dialect.Size size, int vertices) throws BadInputException {
    long claimed = size.edges();
    // SNAP's comment may count each edge twice, and is often left as it was when edges are added.
    boolean twice =
        vertices == size.vertices() && claimed == 2 * edges.distinct() + edges.selfLoops();
    if (size.numbers() || (claimed > edges.distinct() && !twice)) {
      edges.requireCount(size.line(), claimed, "edges");
    }
    if (!size.numbers()
        && (vertices != size.vertices() || !(twice || edges.areCountedBy(claimed)))) {
      reading.warn(
          "line %s promises %s vertices and %s edges, but the file lists %s and %s"
              .formatted(size.line(), size.vertices(), claimed, vertices, edges.size()));
    }
  }
}
