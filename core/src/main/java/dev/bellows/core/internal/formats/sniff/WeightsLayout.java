package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.internal.formats.sniff.Table.Line;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * How a weights file is written, as its start shows.
 *
 * @param idColumn -1 if the weights are in the order of the vertices
 * @param warning what was taken for granted
 */
public record WeightsLayout(
    Dialect.Grid grid, int width, int idColumn, int weightColumn, Optional<String> warning) {
  private static final Pattern ID_HEADING =
      Pattern.compile("(?i)((node|vertex)[ _]?)?(id|name)|node|vertex");
  private static final Pattern WEIGHT_HEADING =
      Pattern.compile("(?i)((node|vertex)[ _]?)?weights?|w");
  private static final Pattern SPACED_THOUSANDS =
      Pattern.compile(
          "([^\\s,]++\\s++)?[-+]?\\d{1,3}((,\\d{3})*+(\\.\\d++)?|(\\.\\d{3})*+(,\\d++)?)");

  static boolean namesIds(String heading) {
    return ID_HEADING.matcher(heading).matches();
  }

  static boolean namesWeights(String heading) {
    return WEIGHT_HEADING.matcher(heading).matches();
  }

  static Table table(Head head) throws IOException {
    boolean spaced =
        Delimiters.of(head.firstLines(Table.SAMPLE_LINES)) == ',' && hasCommasInNumbers(head);
    return new Table(
        head,
        spaced ? Character.valueOf(' ') : null,
        cells -> cells.size() > 1 && cells.stream().anyMatch(WeightsLayout::namesWeights));
  }

  /**
   * A line such as 1,200.5 is an id and a weight, unless other lines show that commas separate no
   * cells.
   */
  private static boolean hasCommasInNumbers(Head head) throws IOException {
    List<String> lines =
        head.firstLines(Table.SAMPLE_LINES).stream()
            .map(String::strip)
            .filter(line -> line.chars().anyMatch(Character::isDigit))
            .toList();
    return lines.stream().allMatch(line -> SPACED_THOUSANDS.matcher(line).matches())
        && lines.stream()
            .limit(Math.max(0, lines.size() - 1))
            .anyMatch(line -> !line.contains(",") || line.matches(".*\\..*,.*"));
  }

  /**
   * Looks at the start of a weights file.
   *
   * @param isVertex knows the ids of the graph
   */
  public static WeightsLayout of(Head head, Predicate<String> isVertex, Optional<String> attribute)
      throws IOException {
    Table table = table(head);
    if (table.rows().isEmpty()) {
      return new WeightsLayout(table.grid(0), 1, -1, 0, table.doubt());
    }
    Line first = table.rows().get(0);
    boolean words =
        first.cells().stream().noneMatch(WeightsLayout::isNumber) && !isVertex.test(first.cell(0));
    List<String> heading = table.headings(words);
    boolean header = words || heading.get(0).isEmpty();
    List<Line> data = table.below(header ? 1 : 0);
    int width = heading.size();

    int weight =
        header
            ? Headings.find(
                heading,
                attribute
                    .<Predicate<String>>map(name -> name::equals)
                    .orElse(WeightsLayout::namesWeights))
            : -1;
    if (attribute.isPresent() && weight < 0) {
      throw head.error(
          first.number(), "no column is called " + TextScanner.quoted(attribute.get()));
    }

    if (width <= 2) {
      int column = weight >= 0 ? weight : width - 1;
      return new WeightsLayout(
          table.grid(header ? 1 : 0), width, width == 1 ? -1 : 1 - column, column, table.doubt());
    }
    int id = Headings.find(heading, WeightsLayout::namesIds);
    if (id < 0 || id == weight) {
      id = idByValues(heading, data, weight, isVertex);
    }
    if (!header || id < 0) {
      throw head.error(
          first.number(),
          "the line has "
              + width
              + " values, so a header must name the columns 'id' and 'weight'; quote ids that hold the separator");
    }
    if (weight < 0) {
      weight = onlyNumbers(heading, data, id);
    }
    if (weight < 0) {
      throw head.error(
          first.number(),
          "more than one column, or none, could hold the weights; name it with --weight-attribute");
    }
    return new WeightsLayout(table.grid(1), width, id, weight, table.doubt());
  }

  static boolean isNumber(String cell) {
    return Cells.isNumber(cell) || Cells.GROUPED.matcher(cell).matches();
  }

  /**
   * Returns the first column that holds vertices. An index without a name counts only if no column
   * before the weights does.
   */
  private static int idByValues(
      List<String> heading, List<Line> data, int weight, Predicate<String> isVertex) {
    int last = weight > 0 ? weight : heading.size() - 1;
    IntPredicate holdsIds =
        column -> {
          List<String> cells =
              Table.column(data, column).stream().filter(cell -> !cell.isEmpty()).toList();
          return column != weight
              && Table.areDistinct(cells)
              && 2 * cells.stream().filter(isVertex).count() > cells.size();
        };
    int[] before =
        IntStream.range(0, weight == 0 ? heading.size() : last).filter(holdsIds).toArray();
    return before.length == 0
        ? -1
        : before.length > 1
                && before[0] == 0
                && Table.countUp(Table.column(data, 0).stream().filter(Cells::isNumber).toList())
                && (heading.get(0).isEmpty()
                    || heading.get(0).matches("(?i)index|unnamed: 0|x|row|no\\.?"))
            ? before[1]
            : before[0];
  }

  private static int onlyNumbers(List<String> heading, List<Line> data, int id) {
    int[] columns =
        IntStream.range(0, heading.size())
            .filter(
                column ->
                    column != id
                        && !(column < id
                            && (heading.get(column).isEmpty()
                                || Table.countUp(Table.column(data, column)))))
            .filter(column -> Table.column(data, column).stream().allMatch(WeightsLayout::isNumber))
            .toArray();
    return columns.length == 1 ? columns[0] : -1;
  }
}
