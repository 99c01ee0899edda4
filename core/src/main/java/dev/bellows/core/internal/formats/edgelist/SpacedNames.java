package dev.bellows.core.internal.formats.edgelist;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.Row;
import dev.bellows.core.internal.formats.builder.Table;
import dev.bellows.core.internal.formats.builder.Table.Line;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Refuses rows such as "New York Boston", whose first two words need not be the ends. */
final class SpacedNames {
  private SpacedNames() {}

  /**
   * Checks a row of a file whose cells are separated by spaces, and of whose first two cells one is
   * a name.
   */
  static void check(Row row, Table table, Reading reading) throws BadInputException {
    for (int cell = 2; cell < row.size(); cell++) {
      String text = row.cell(cell);
      if (!text.startsWith("{")
          && !Row.isNumber(text)
          && !(Row.isNumber(row.cell(0)) && Row.isNumber(row.cell(1)))) {
        throw reading.error(
            row.line(),
            "the line has more than two words, so this is no known graph format; quote names that hold spaces"
                + (areLikely(table.rows())
                    ? ""
                    : ", or give --format edge-list to read the first two words of each line"));
      }
    }
  }

  /**
   * Returns whether the words after the second are those that ids are made of, or are not in all
   * rows.
   */
  static boolean areLikely(List<Line> rows) {
    Set<String> starts =
        rows.stream()
            .map(row -> row.cell(0))
            .filter(cell -> !Row.isNumber(cell))
            .collect(Collectors.toSet());
    return !starts.isEmpty()
        && (rows.stream().map(Line::size).distinct().count() > 1
            || rows.stream()
                .anyMatch(
                    row ->
                        row.size() > 3
                            && IntStream.range(2, row.size())
                                .mapToObj(row::cell)
                                .anyMatch(starts::contains)));
  }
}
