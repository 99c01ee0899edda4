package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.sniff.Table.Line;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.util.List;
import java.util.stream.IntStream;

/** Keeps a matrix that is not quite a graph's from being read as edges between 0 and 1. */
final class MatrixLikeness {
  private static final int MOST_PLAIN_COLUMNS = 4;
  private static final int MOST_COLUMNS = 8;

  private MatrixLikeness() {}

  static void refuse(Table table, boolean header) throws BadInputException {
    refuseDamaged(table.below(1), table.head);
    List<Line> rows = table.below(header ? 1 : 0);
    if (table.rows().size() > 1 && rows.stream().allMatch(row -> row.size() > 2)) {
      refuseNumbers(rows, header, table);
    }
  }

  /** Refuses a table that is mostly zeros and ones, with ids in its first column at most. */
  private static void refuseDamaged(List<Line> body, Head head) throws BadInputException {
    int width = body.stream().mapToInt(Line::size).min().orElse(0);
    List<String> cells =
        body.stream().flatMap(row -> row.cells().stream()).filter(cell -> !cell.isEmpty()).toList();
    if (width <= MOST_PLAIN_COLUMNS
        || body.size() < 3
        || 5 * bits(cells) < 3L * cells.size()
        || IntStream.range(1, MOST_PLAIN_COLUMNS).anyMatch(column -> holdsIds(body, column))) {
      return;
    }
    for (Line row : body) {
      for (String cell : row.cells().subList(1, row.size())) {
        if (!Cells.isEntry(cell)) {
          throw head.error(
              row.number(),
              "looks like a matrix, but the entry '"
                  + TextScanner.printable(cell)
                  + "' is not a number");
        }
      }
    }
    throw head.error(
        "looks like a matrix of "
            + (holdsIds(body, 0) ? width - 1 : width)
            + " columns, but that of a graph has as many rows, a label for each or for none, and no totals");
  }

  private static boolean holdsIds(List<Line> body, int column) {
    return 2 * bits(Table.column(body, column)) < body.size();
  }

  private static long bits(List<String> cells) {
    return cells.stream().filter(Cells::isBit).count();
  }

  /** Refuses rows of numbers that are too many, or too much alike, for an edge each. */
  private static void refuseNumbers(List<Line> rows, boolean header, Table table)
      throws BadInputException {
    int width = rows.get(0).size();
    boolean bits =
        rows.size() > 2
            && rows.stream()
                .allMatch(
                    row ->
                        row.cells().stream()
                            .allMatch(cell -> !cell.isEmpty() && Cells.isBit(cell)));
    boolean numbers =
        !header
            && rows.stream()
                .allMatch(
                    row -> row.size() == width && row.cells().stream().allMatch(Cells::isNumber));
    if (bits) {
      throw table.head.error(
          "looks like a matrix of " + width + " columns, but that of a graph has as many rows");
    }
    if (numbers && width > MOST_PLAIN_COLUMNS && table.isWhole() && rows.size() == 2) {
      throw table.head.error(
          "has two rows of " + width + " numbers; write each edge on a line of its own");
    }
    if (numbers && width > MOST_COLUMNS) {
      throw table.head.error(
          "has rows of "
              + width
              + " numbers, but is no square matrix; if each row is one edge, name its ends, as in --columns 1,2");
    }
  }
}
