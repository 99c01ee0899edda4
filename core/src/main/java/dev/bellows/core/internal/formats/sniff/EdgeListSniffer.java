package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.sniff.Table.Line;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the size, the header and the ends of an edge list. */
final class EdgeListSniffer {
  private final Table table;
  private final Comments comments;
  private final ReadOptions options;
  private final List<String> warnings;
  private List<String> headings = List.of();
  private Dialect.@Nullable Size size;

  /** The rows above the edges. */
  private int top;

  private EdgeListSniffer(
      Table table, Comments comments, ReadOptions options, List<String> warnings) {
    this.table = table;
    this.comments = comments;
    this.options = options;
    this.warnings = warnings;
    size = comments.size();
  }

  static Dialect.EdgeRows sniff(
      Table table, Comments comments, ReadOptions options, List<String> warnings)
      throws IOException {
    EdgeListSniffer sniffer = new EdgeListSniffer(table, comments, options, warnings);
    return sniffer.layout(table.rows().isEmpty() ? List.of(0, 1) : sniffer.findEnds());
  }

  private List<Integer> findEnds() throws IOException {
    Line first = table.rows().get(0);
    List<String> cells =
        table.headings(
            table.below(1).stream().allMatch(row -> row.opening() == '"')
                && !first.cells().stream().allMatch(Cells::isNumber));
    cells = Table.areDistinct(Table.column(table.below(1), 0)) ? cells : first.cells();
    List<Integer> numbered =
        options.columns().stream()
            .filter(name -> name.matches("[1-9]\\d{0,3}"))
            .map(name -> Integer.parseInt(name) - 1)
            .toList();
    boolean byName = numbered.size() < options.columns().size();
    List<String> commented = commentedHeadings();
    Optional<Boolean> header = options.headerRow();
    if (findSize()) {
      header = Optional.of(false);
    } else if (byName) {
      header = Optional.of(!commented.containsAll(options.columns()));
    } else if (header.isEmpty()) {
      header = new FirstRow(table).isHeader(cells, numbered.isEmpty() ? List.of(0, 1) : numbered);
      header = header.or(() -> Optional.of(false).filter(none -> !commented.isEmpty()));
    }
    if (header.isEmpty() && options.format().isEmpty() && numbered.isEmpty()) {
      refuseSplitNames(table.rows());
    }
    // A row that could be either is left out, so that --header is advised only for a sound table.
    top += header.orElse(true) ? 1 : 0;
    headings = header.orElse(true) ? cells : commented;
    refuseSecondHeader();
    List<Integer> ends = byName ? named() : numbered.isEmpty() ? guessed() : numbered;
    for (int end : ends) {
      if (options.columns().isEmpty()
          && end < headings.size()
          && headings.get(end).matches("(?i)((node|vertex)[ _]?)?weights?")) {
        throw table.head.error(
            first.number(),
            "column %s holds weights, and no end of an edge; a file of weights goes with its graph, as --weights"
                .formatted(end + 1));
      }
    }
    if (header.isEmpty()) {
      throw table.head.error(
          first.number(),
          "this row could name the columns or be an edge; give --header to skip it, or --no-header if it is an edge");
    }
    if (top == 0
        && table.delimiter != ' '
        && options.headerRow().isEmpty()
        && new FirstRow(table).mayNumberColumns()) {
      warnings.add(
          "took line %s for an edge; if it numbers the columns, give --header"
              .formatted(first.number()));
    }
    return ends;
  }

  private boolean findSize() throws IOException {
    FirstRow first = new FirstRow(table);
    Optional<Boolean> header = options.headerRow();
    if (!header.orElse(!comments.announceEdgeList()) || !options.columns().isEmpty()) {
      return false;
    }
    top = first.sizeRows();
    if (top > 0 && header.isEmpty()) {
      warnings.add(
          "took line %s for the %s"
              .formatted(
                  table.rows().get(0).number(),
                  table.rows().get(0).size() == 1 ? "vertex count" : "size line"));
    } else if (top == 0
        && first.mayBeSize()
        && (header.isPresent() ? first.idsFit() : first.isSize(warnings))) {
      top = 1;
    }
    size = top > 0 ? first.size(top) : size;
    return top > 0;
  }

  /** Any remark has spaces and commas, so between those its words must name the ends. */
  private List<String> commentedHeadings() {
    char delimiter = table.delimiter;
    List<String> cells =
        Stream.of(
                delimiter == ' '
                    ? comments.last().strip().split("\\s+", -1)
                    : comments.last().split(Pattern.quote("" + delimiter), -1))
            .map(cell -> cell.strip().replace("\"", ""))
            .toList();
    boolean names =
        !Headings.ends(cells).isEmpty()
            || (!options.columns().isEmpty() && cells.containsAll(options.columns()));
    boolean alike =
        table.rows().stream().anyMatch(row -> !Collections.disjoint(row.cells(), cells));
    return cells.size() == table.rows().get(0).width()
            && !alike
            && !cells.contains("")
            && (names
                || (delimiter == '\t'
                    && cells.size() > 2
                    && cells.stream().noneMatch(Cells::isNumber)))
        ? cells
        : List.of();
  }

  private List<Integer> named() throws BadInputException {
    for (String name : options.columns()) {
      if (!headings.contains(name)) {
        throw table.head.error(
            table.rows().get(0).number(),
            "no column is called " + TextScanner.quoted(name) + " (--columns)");
      }
    }
    return options.columns().stream().map(headings::indexOf).toList();
  }

  private List<Integer> guessed() throws IOException {
    List<Line> rows = table.below(top).stream().filter(row -> row.size() > 2).toList();
    List<Integer> named = Headings.ends(headings);
    boolean insists = options.format().isPresent();
    if (rows.isEmpty() || comments.announceEdgeList()) {
      return named.isEmpty() ? List.of(0, 1) : named;
    }
    Line edge = rows.get(0);
    if (!insists
        && !headings.isEmpty()
        && table.below(top).stream()
            .allMatch(
                row -> row.size() == Math.max(headings.size(), table.rows().get(0).width()) + 1)
        && !edge.cell(headings.size()).startsWith("{")) {
      throw new Ends(table, headings, top).narrowHeader();
    }
    if (!named.isEmpty()) {
      if (Collections.min(named) > 1
          && rows.size() > 4
          && !share(rows, named)
          && share(rows, List.of(0, 1))) {
        warnings.add(
            "took the ends by their headings, although columns 1 and 2 go together better; --columns names others");
      }
      return named;
    }
    if (!insists) {
      MatrixLikeness.refuse(table, !headings.isEmpty());
      refuseSplitNames(rows);
    }
    // The reader tells of rows that differ in length.
    boolean ragged = 2 * rows.size() <= table.below(top).size() && headings.size() < 3;
    return ragged
        ? List.of(0, 1)
        : new Ends(table, headings, top).choose(insists && headings.isEmpty(), warnings);
  }

  private static boolean share(List<Line> rows, List<Integer> pair) {
    return !Collections.disjoint(Table.column(rows, pair.get(0)), Table.column(rows, pair.get(1)));
  }

  /** Refuses rows such as "New York Boston" and "Lee,Ann Ray,Bob". */
  private void refuseSplitNames(List<Line> rows) throws BadInputException {
    for (Line row : rows) {
      if (table.delimiter == ' '
          && (headings.isEmpty() || namesHoldSpaces())
          && !row.cell(1).matches("[-=<>\u2192\u2194]+")
          && !(Cells.isNumber(row.cell(0)) && Cells.isNumber(row.cell(1)))
          && row.cells().stream()
              .skip(2)
              .anyMatch(cell -> !Cells.isNumber(cell) && !cell.startsWith("{"))) {
        throw table.head.error(
            row.number(),
            "the line has more than two words, so this is no known graph format; quote names that hold spaces"
                + ", or name the two columns that hold the ends with --columns");
      }
    }
    Set<String> starts = Set.copyOf(Table.column(rows, 0));
    if (table.delimiter == ','
        && options.delimiter().isEmpty()
        && rows.size() > 2
        && rows.stream()
            .allMatch(
                row ->
                    row.size() == 3
                        && row.cell(1).matches("\\S+ \\S+")
                        && !row.cell(0).contains(" "))
        && rows.stream()
            .anyMatch(
                row -> starts.contains(row.cell(1).substring(row.cell(1).indexOf(' ') + 1)))) {
      throw table.head.error(
          rows.get(0).number(),
          "commas could separate the cells, or be part of the ids; give --delimiter , or --delimiter space");
    }
  }

  /** The words after the second are then those that ids are made of, or are not in all rows. */
  private boolean namesHoldSpaces() {
    List<Line> rows = table.below(top);
    List<String> starts =
        Table.column(rows, 0).stream().filter(cell -> !Cells.isNumber(cell)).toList();
    return !starts.isEmpty()
        && (rows.stream().map(Line::size).distinct().count() > 1
            || (headings.size() < rows.get(0).size()
                && rows.stream()
                    .anyMatch(
                        row ->
                            row.size() > 3
                                && row.cells().stream().skip(2).anyMatch(starts::contains))));
  }

  /** Units below a header, or a second level of it, would be an edge between two words. */
  private void refuseSecondHeader() throws BadInputException {
    List<Line> rows = table.below(top);
    if (options.format().isPresent()
        || top != 1
        || rows.size() < 3
        || table.rows().get(0).hasNumber()
        || rows.get(0).hasNumber()) {
      return;
    }
    List<Line> rest = table.below(2);
    IntPredicate numbers =
        column ->
            rows.get(0).cell(column).matches("(?i)(?!n/?a$|nan$|null$|none$|-$).+")
                && Table.column(rest, column).stream().allMatch(Cells::isNumber);
    if (rest.stream().allMatch(row -> Collections.disjoint(row.cells(), rows.get(0).cells()))
        && ((numbers.test(0) && numbers.test(1))
            || IntStream.range(2, rows.get(0).size()).anyMatch(numbers))) {
      throw table.head.error(
          rows.get(0).number(),
          "this row has words where all below it have numbers; remove it if it belongs to the header, or move it further down if it is an edge");
    }
  }

  private Dialect.EdgeRows layout(List<Integer> ends) {
    List<Line> rows = table.below(top);
    boolean usual = ends.equals(List.of(0, 1)) && options.columns().isEmpty();
    Line model =
        rows.isEmpty()
            ? null
            : usual && top > 0 && !headings.isEmpty() ? table.rows().get(0) : rows.get(0);
    int most = model == null ? 2 : Math.max(model.width(), headings.size());
    // A cell after the ends may be empty in that row alone.
    int least =
        model == null
            ? 0
            : usual ? model.size() : Math.min(model.size(), Collections.max(ends) + 1);
    boolean ragged =
        (options.format().isPresent() || comments.format() == GraphFormat.KONECT)
            && table.delimiter <= ' ';
    int value = Headings.find(headings, Headings::isValue);
    int[] entries =
        IntStream.range(Collections.max(ends) + 1, most)
            .filter(column -> rows.stream().allMatch(row -> Cells.isEntry(row.cell(column))))
            .toArray();
    value = value < 0 && entries.length == 1 && entries[0] == most - 1 ? entries[0] : value;
    Dialect.Grid grid = table.grid(top);
    return new Dialect.EdgeRows(
        top == 0 && !headings.isEmpty()
            ? new Dialect.Grid(grid.delimiter(), grid.margin(), comments.lastLine() + 1)
            : grid,
        headings,
        ends.get(0),
        ends.get(1),
        ends.contains(value) ? -1 : value,
        new Dialect.Width(
            least,
            most,
            model == null ? 0 : model.number(),
            ragged || model == null,
            raggedAdvice()),
        size,
        comments.bipartite());
  }

  private String raggedAdvice() {
    List<Line> rows = table.rows();
    if (rows.size() > 2
        && Table.areDistinct(Table.column(rows, 0))
        && rows.stream().map(Line::size).distinct().count() > 2) {
      return "; if each line is a vertex and its neighbours, give --format adjacency-list";
    }
    if (table.delimiter > ' ' || table.below(top).isEmpty()) {
      return "";
    }
    return namesHoldSpaces()
        ? "; quote names that hold spaces"
        : "; --format edge-list reads the first two of each line";
  }
}
