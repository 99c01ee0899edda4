package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.internal.formats.sniff.Table.Line;
import dev.bellows.core.internal.formats.text.Cells;
import java.io.IOException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Tells whether the first row of an edge list is an edge, a header, or the size of the graph. */
final class FirstRow {
  /** Names of the first two columns, unless they are vertices too. */
  private static final Set<String> PAIRS = Set.of("u v", "start end", "head tail", "tail head");

  private static final Pattern COUNT = Pattern.compile("\\d{1,18}");

  private final Table table;
  private final Line first;
  private final List<Line> body;

  FirstRow(Table table) {
    this.table = table;
    first = table.rows().get(0);
    body = table.below(1);
  }

  /**
   * Returns nothing if it could be either.
   *
   * @param ends the columns in which an edge would have its ends
   */
  Optional<Boolean> isHeader(List<String> headings, List<Integer> ends) throws IOException {
    List<String> own = ends.stream().map(first::cell).toList();
    List<String> below = ends.stream().flatMap(end -> Table.column(body, end).stream()).toList();
    if ((headings.get(0).isEmpty() && headings.size() > 2) || !Headings.ends(headings).isEmpty()) {
      return Optional.of(true);
    }
    if (first.hasNumber() || first.cell(first.size() - 1).startsWith("{")) {
      // pandas numbers the columns that have no names.
      return Optional.of(
          own.equals(List.of("0", "1"))
              && Table.countUp(headings)
              && body.size() > 1
              && below.stream().noneMatch(Cells::isNumber));
    }
    if (body.stream().anyMatch(row -> !Collections.disjoint(row.cells(), own))) {
      return Optional.of(false);
    }
    if (!body.isEmpty()) {
      Line second = body.get(0);
      if (PAIRS.contains(String.join(" ", own).toLowerCase(Locale.ROOT))
          || first.cells().stream()
              .skip(2)
              .anyMatch(cell -> !cell.isEmpty() && Headings.isAttribute(cell))
          || (first.size() > 2 && IntStream.range(0, first.size()).anyMatch(this::headsAConstant))
          || below.stream().allMatch(Cells::isNumber)
          || second.cells().stream().limit(first.size()).skip(2).anyMatch(Cells::isNumber)
          || (first.size() > 2
              && ends.stream()
                  .anyMatch(end -> Table.column(body, end).stream().allMatch(Cells::isNumber)))) {
        return Optional.of(true);
      }
      // As n1 above n23.
      if (ends.stream()
          .allMatch(
              end ->
                  first
                      .cell(end)
                      .replaceAll("\\d+", "0")
                      .equals(second.cell(end).replaceAll("\\d+", "0")))) {
        return Optional.of(false);
      }
    }
    boolean recurs =
        table.countWhile(
                row ->
                    ends.stream().noneMatch(end -> end < row.size() && own.contains(row.cell(end))),
                true)
            < 0;
    return recurs ? Optional.of(false) : Optional.empty();
  }

  /**
   * Returns how many rows at the top give the size in a way that is no edge and no METIS header.
   */
  int sizeRows() {
    int counts =
        (int)
            table.rows().stream().takeWhile(row -> row.size() == 1 && isCount(row.cell(0))).count();
    boolean julia =
        first.cell(2).matches("[ud]")
            && first.size() > 3
            && isCount(first.cell(0))
            && isCount(first.cell(1));
    int top =
        julia
                || (mayBeSize()
                    && first.size() == 3
                    && !MetisLikeness.isFmt(Long.parseLong(first.cell(2))))
            ? 1
            : counts;
    List<Line> edges = table.below(top);
    return top > 0
            && top <= 2
            && !edges.isEmpty()
            && edges.stream()
                .allMatch(
                    row ->
                        row.size() == edges.get(0).size()
                            && row.size() <= (first.size() == 3 ? 2 : 3)
                            && fits(row.cell(0))
                            && fits(row.cell(1)))
        ? top
        : 0;
  }

  private boolean headsAConstant(int column) {
    List<String> cells = Table.column(body, column);
    return cells.size() > 4 && Set.copyOf(cells).size() == 1 && !cells.contains(first.cell(column));
  }

  /** Returns whether it may be the header that pandas makes up, since no edge has its ids again. */
  boolean mayNumberColumns() {
    return first.cell(0).equals("0")
        && Table.countUp(first.cells())
        && body.size() > 2
        && body.stream()
            .noneMatch(row -> row.cell(0).matches("[01]") || row.cell(1).matches("[01]"));
  }

  /** Returns the size in so many rows. */
  Dialect.Size size(int rows) {
    String edges = rows == 2 ? body.get(0).cell(0) : first.cell(first.size() == 3 ? 2 : 1);
    return new Dialect.Size(
        first.number(),
        Long.parseLong(first.cell(0)),
        0,
        edges.isEmpty() ? -1 : Long.parseLong(edges),
        true);
  }

  /** Returns whether the row has the form {@code n m}, or {@code n n m} as above a matrix. */
  boolean mayBeSize() {
    return (first.size() == 2 || (first.size() == 3 && first.cell(0).equals(first.cell(1))))
        && first.cells().stream().allMatch(FirstRow::isCount);
  }

  /** Returns whether the sample has numbers that a graph of that size can have. */
  boolean idsFit() {
    List<String> ids = Stream.of(0, 1).flatMap(end -> Table.column(body, end).stream()).toList();
    return ids.stream().allMatch(this::fits) && !(ids.contains("0") && ids.contains(first.cell(0)));
  }

  /** Decides on a row that {@link #mayBeSize}, by all rows if need be. */
  boolean isSize(List<String> warnings) throws IOException {
    if (!body.isEmpty() && body.get(0).size() > first.size()) {
      return true;
    }
    if (body.isEmpty() || !idsFit()) {
      return false;
    }
    long n = size(1).vertices();
    long m = size(1).edges();
    Set<String> extremes = new HashSet<>();
    Predicate<String> fitsSoFar =
        id ->
            fits(id)
                && !((id.equals("0") || id.equals(first.cell(0)))
                    && extremes.add(id)
                    && extremes.size() > 1);
    // As an edge it would have an end far beyond all others, so thousands of rows are proof enough.
    boolean odd = first.size() == 2 && m > n + 1;
    long rows =
        table.countWhile(
            row -> row.size() > 1 && fitsSoFar.test(row.cell(0)) && fitsSoFar.test(row.cell(1)),
            !odd);
    if (rows < 0) {
      return false;
    }
    String size = "%s vertices and %s edges".formatted(n, m);
    if (odd
        ? rows == m || rows == 2 * m || rows == Long.MAX_VALUE
        : rows == m && first.size() == 3) {
      warnings.add("took line %s for the size: %s".formatted(first.number(), size));
      return true;
    }
    if (rows == m) {
      throw table.head.error(
          first.number(),
          "this row could be an edge or the size, "
              + size
              + "; give --header if it is the size, or --no-header if it is an edge");
    }
    if (odd) {
      throw table.head.error(
          first.number(),
          "this row seems to promise %s, but %s rows follow; give --no-header if it is an edge"
              .formatted(size, rows));
    }
    if (rows == Long.MAX_VALUE || (rows < m && first.size() == 2)) {
      warnings.add(
          "took line %s for an edge; if it gives the size, %s"
              .formatted(first.number(), rows < m ? "the file is truncated" : "give --header"));
    }
    return false;
  }

  private boolean fits(String id) {
    return isCount(id) && id.length() < 10 && Long.parseLong(id) <= Long.parseLong(first.cell(0));
  }

  private static boolean isCount(String cell) {
    return COUNT.matcher(cell).matches();
  }
}
