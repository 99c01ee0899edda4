package dev.bellows.core.internal.formats.edgelist;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.EdgeRecords;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.Row;
import dev.bellows.core.internal.formats.builder.SuspectIds;
import dev.bellows.core.internal.formats.builder.Table;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.internal.formats.text.EdgeListComments;
import dev.bellows.core.internal.formats.text.EdgeListStyle;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads one edge on each line: plain lists, CSV, SNAP and KONECT. Further columns are ignored. */
public final class EdgeListReader {
  private static final Pattern ERROR_CELL = Pattern.compile("#(N/A|[A-Z/0]++[!?])");

  /** More than in other formats, since each gets a label, a rank and the text of an id. */
  private static final int BYTES_PER_DECLARED_VERTEX = 160;

  private final TextScanner text;
  private final Table table;
  private final EdgeListStyle style;
  private final EdgeListComments comments;
  private final Reading reading;
  private final Row row;
  private final VertexLabels labels;
  private final EdgeRecords edges;
  private final boolean formatGiven;

  /** The labels of vertices that exist even if no edge has them. */
  private final IntArrayList declared = new IntArrayList();

  // A row may have between so many cells, not counting empty ones at its end.
  private int minCells;
  private int maxCells;
  private long modelLine;
  private long commentsLikeRows;
  private boolean wordsAreDoubtful;

  /** Whether a comment starts as the errors of spreadsheets do, such as {@code #N/A}. */
  private boolean errorCells;

  private EdgeListReader(Table table, Reading reading) throws IOException {
    this.table = table;
    this.text = table.open(reading);
    this.style = table.style();
    this.comments = style.comments();
    this.reading = reading;
    this.row = table.rowOf(text, TextScanner.MAX_LINE);
    this.labels = new VertexLabels(reading, comments.bipartite());
    this.edges = new EdgeRecords(reading);
    this.formatGiven = reading.options().format().isPresent();
  }

  /** Returns the table of a graph's file, be it of edges or not. */
  public static Table table(Head head, Reading reading) throws IOException {
    return Table.of(
        head,
        reading.name(),
        EdgeListStyle.of(head, reading.options().delimiter().orElse(null)),
        cells ->
            cells.size() > 1
                && ((FirstRow.sourceIn(cells) >= 0 && FirstRow.targetIn(cells) >= 0)
                    || (cells.get(0).isEmpty() && cells.size() > 2)));
  }

  public static GraphFile read(Table table, Reading reading) throws IOException {
    return new EdgeListReader(table, reading).read();
  }

  private GraphFile read() throws IOException {
    if (comments.giveSize()) {
      // The count may take in both directions of each edge.
      reading.checkClaim(comments.sizeLine(), comments.allVertices(), comments.edges() / 2);
    }
    Optional<Columns> columns = Columns.of(table, reading);
    FirstRow size = null;
    if (columns.isPresent()) {
      readRows(columns.get());
    } else if (nextRow()) {
      size = readRows();
    }
    if (edges.size() == 0 && size == null && !comments.giveSize()) {
      throw text.error("the file lists no edges");
    }
    refuseSecondHeader();
    if (size != null) {
      declareBySize(size);
    } else if (comments.konect() && comments.giveSize()) {
      declareByKonect();
    }
    boolean hasNames = edges.ends().intStream().anyMatch(label -> label < 0);
    if (hasNames || errorCells) {
      reading.warn(
          "names that start with # or % need quotes; skipped", commentsLikeRows, "comment line");
    }
    VertexLabels.Numbering numbering = labels.number(edges.ends(), declared);
    edges.link(numbering.vertices());
    if (size != null) {
      edges.requireCount(size.line(), size.claimedEdges(), "edges");
    } else if (comments.giveSize()) {
      checkCommentedSize(numbering.vertices());
    }

    edges.checkEnd(text);
    if (hasNames && numbering.ids() != null) {
      SuspectIds.warnOf(numbering.ids(), reading);
    }
    return declared.isEmpty()
        ? edges.buildOpen(numbering.ids())
        : edges.build(numbering.ids(), null);
  }

  /** Reads the current row and all after it, and returns the first if it gives the size. */
  private @Nullable FirstRow readRows() throws IOException {
    FirstRow first = new FirstRow(row.cells(), row.line(), reading);
    takeAsModel();
    boolean skipped =
        first.namesColumns() || (reading.options().headerRow().orElse(false) && !first.mayBeSize());
    List<String> firstCells = row.cells();
    if (!skipped) {
      addEdge(0, 1);
    }
    if (nextRow()) {
      first.setSecondRow(row.cells());
      if (first.mayBeSize() && row.filled() > maxCells) {
        takeAsModel();
      }
      wordsAreDoubtful = style.delimiter() == ' ' && !formatGiven && !skipped;
      int source = first.sourceColumn();
      int target = first.targetColumn();
      do {
        addEdge(source, target);
      } while (nextRow());
    }
    if (skipped) {
      refuseHeaderAsVertex(first, firstCells);
      return null;
    }
    FirstRow.Role role =
        comments.announceEdgeList() && first.mayBeSize() && reading.options().headerRow().isEmpty()
            ? FirstRow.Role.EDGE
            : first.role(edges.ends(), labels);
    if (role != FirstRow.Role.EDGE) {
      edges.removeFirst();
    }
    return role == FirstRow.Role.SIZE ? first : null;
  }

  private void readRows(Columns columns) throws IOException {
    if ((columns.belowHeader() && !nextRow()) || !nextRow()) {
      return;
    }
    takeAsModel();
    // A cell at the end may be empty in this row alone.
    minCells = Math.min(minCells, Math.max(columns.source(), columns.target()) + 1);
    List<String> ends =
        row.size() < minCells || minCells <= Math.max(columns.source(), columns.target())
            ? List.of()
            : List.of(row.cell(columns.source()), row.cell(columns.target()));
    FirstRow first = new FirstRow(ends, row.line(), reading);
    addEdge(columns.source(), columns.target());
    for (boolean second = true; nextRow(); second = false) {
      addEdge(columns.source(), columns.target());
      if (second && row.size() >= minCells) {
        first.setSecondRow(List.of(row.cell(columns.source()), row.cell(columns.target())));
      }
    }
    if (!columns.belowHeader()
        && !ends.isEmpty()
        && edges.size() > 0
        && ends.stream().noneMatch(Row::isNumber)
        && (first.namesColumns() || first.role(edges.ends(), labels) == FirstRow.Role.HEADER)) {
      edges.removeFirst();
    }
  }

  /** Knows the row that a spreadsheet has below its table. Only the last one is looked at. */
  private boolean isTotal() throws IOException {
    if (edges.size() == 0
        || !endsHere()
        || !Row.isTotal(row.cell(0))
        || edges.ends().contains(row.label(0, labels))) {
      return false;
    }
    reading.warn("took line " + row.line() + " for a total, and not for an edge");
    return true;
  }

  private boolean endsHere() throws IOException {
    return text.atEnd()
        || text.peek() == '\n'
        || text.peek() == '\r'
        || text.peek() == style.delimiter();
  }

  private String raggedAdvice() {
    if (table.rows().size() > 2
        && Table.areDistinct(Table.column(table.rows(), 0))
        && table.rows().stream().map(Table.Line::size).distinct().count() > 2) {
      return "; if each line is a vertex and its neighbours, give --format adjacency-list";
    }
    if (style.delimiter() > ' ') {
      return "";
    }
    return SpacedNames.areLikely(table.rows())
        ? "; quote names that hold spaces"
        : "; --format edge-list reads the first two of each line";
  }

  private boolean nextRow() throws IOException {
    while (!text.atEnd()) {
      if (text.hasValue()) {
        row.read();
        if (row.filled() > 0) {
          return true;
        }
      } else {
        if (text.hasToken() && text.peekSecond() > '%') {
          commentsLikeRows++;
          errorCells |= ERROR_CELL.matcher(text.restOfLine()).lookingAt();
        }
        text.nextLine();
      }
    }
    return false;
  }

  private void takeAsModel() {
    minCells = row.filled();
    maxCells = row.size();
    modelLine = row.line();
  }

  private void addEdge(int source, int target) throws IOException {
    if (isTotal()) {
      return;
    }
    if (row.size() <= Math.max(source, target)) {
      throw text.error(
          row.line(), "an edge needs two vertices, but the line ends before the second");
    }
    if (row.size() < minCells || row.filled() > maxCells) {
      boolean tolerated = (formatGiven || comments.konect()) && style.delimiter() <= ' ';
      if (!tolerated || (row.size() < minCells && !text.lastLineEnded())) {
        throw text.error(
            row.line(),
            "the line has %s values, but line %s has %s%s"
                .formatted(
                    row.filled(),
                    modelLine,
                    minCells,
                    !text.lastLineEnded() && row.size() < minCells
                        ? "; the file looks truncated"
                        : raggedAdvice()));
      }
    }
    int from = row.label(source, labels);
    int to = row.label(target, labels);
    if (wordsAreDoubtful && (from < 0 || to < 0)) {
      SpacedNames.check(row, table, reading);
    }
    edges.add(from, comments.bipartite() ? to + VertexLabels.SECOND_SIDE : to, row.line());
  }

  private void refuseHeaderAsVertex(FirstRow first, List<String> cells) throws IOException {
    if (!first.namesColumns() || reading.options().headerRow().isPresent()) {
      return;
    }
    for (int column : new int[] {first.sourceColumn(), first.targetColumn()}) {
      byte[] name = cells.get(column).getBytes(UTF_8);
      if (!comments.bipartite()
          && edges.ends().contains(labels.of(name, 0, name.length, first.line()))) {
        throw text.error(
            first.line(),
            "'%s' seems to name a column, but is a vertex further down; give --header to skip this row, or --no-header if it is an edge"
                .formatted(TextScanner.printable(cells.get(column))));
      }
    }
  }

  /** Units below a header, or a second level of it, would be an edge between two words. */
  private void refuseSecondHeader() throws IOException {
    IntArrayList ends = edges.ends();
    if (!formatGiven
        && edges.size() > 2
        && table.rows().size() > 2
        && table.rows().stream()
            .limit(2)
            .flatMap(line -> line.cells().stream())
            .noneMatch(Row::isNumber)
        && IntStream.range(0, ends.size()).allMatch(i -> (ends.getInt(i) < 0) == (i < 2))) {
      throw text.error(
          table.rows().get(1).number(),
          "this row has words where all below it have numbers; remove it if it belongs to the header, or move it further down if it is an edge");
    }
  }

  private void declareBySize(FirstRow size) throws IOException {
    reading.checkClaim(size.line(), size.claimedVertices(), size.claimedEdges());
    if (edges.size() < size.claimedEdges()) {
      edges.requireCount(size.line(), size.claimedEdges(), "edges");
    }
    declare(size.line(), edges.ends().contains(0) ? 0 : 1, size.claimedVertices(), 0);
  }

  private void declareByKonect() throws IOException {
    if (edges.size() < comments.edges()) {
      edges.requireCount(comments.sizeLine(), comments.edges(), "edges");
    }
    if (comments.bipartite()) {
      declare(comments.sizeLine(), 1, comments.vertices(), comments.secondSide());
    } else {
      declare(comments.sizeLine(), edges.ends().contains(0) ? 0 : 1, comments.allVertices(), 0);
    }
  }

  private void declare(long line, int firstId, long firstSide, long secondSide) throws IOException {
    long count = firstSide + secondSide;
    reading.checkSize(count, 0);
    reading.checkRoom(
        "a graph of " + count + " vertices", count, BYTES_PER_DECLARED_VERTEX * count);
    for (int i = 0; i < edges.ends().size(); i++) {
      int label = edges.ends().getInt(i);
      boolean second = label >= VertexLabels.SECOND_SIDE;
      int id = second ? label - VertexLabels.SECOND_SIDE : label;
      long lastId = firstId - 1 + (second ? secondSide : firstSide);
      if (id < firstId || id > lastId) {
        throw text.error(
            line,
            "by this line ids run from %s to %s, but the file has vertex %s"
                .formatted(firstId, lastId, labels.shown(label)));
      }
    }
    IntStream.range(0, (int) firstSide).forEach(i -> declared.add(firstId + i));
    IntStream.range(0, (int) secondSide)
        .forEach(i -> declared.add(VertexLabels.SECOND_SIDE + firstId + i));
  }

  private void checkCommentedSize(int vertices) throws BadInputException {
    long claimed = comments.edges();
    // SNAP's comment may count each edge twice, and is often left as it was when edges are added.
    boolean countsBothDirections =
        vertices == comments.vertices() && claimed == 2 * edges.distinct() + edges.selfLoops();
    if (comments.konect() || (claimed > edges.distinct() && !countsBothDirections)) {
      edges.requireCount(comments.sizeLine(), claimed, "edges");
    }
    if (!comments.konect()
        && (vertices != comments.vertices()
            || !(countsBothDirections || edges.areCountedBy(claimed)))) {
      reading.warn(
          "line %s promises %s vertices and %s edges, but the file lists %s and %s"
              .formatted(
                  comments.sizeLine(), comments.vertices(), claimed, vertices, edges.size()));
    }
  }
}
