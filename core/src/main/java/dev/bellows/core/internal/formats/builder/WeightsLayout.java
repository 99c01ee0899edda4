package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.Table.Line;
import dev.bellows.core.internal.formats.text.EdgeListStyle;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextLines;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a weights file has its ids and its weights.
 *
 * @param idColumn -1 if the weights are in the order of the vertices
 */
public record WeightsLayout(boolean header, int width, int idColumn, int weightColumn) {
  private static final Pattern ID_HEADING =
      Pattern.compile("(?i)((node|vertex)[ _]?)?(id|name)|node|vertex");
  private static final Pattern WEIGHT_HEADING =
      Pattern.compile("(?i)((node|vertex)[ _]?)?weights?|w");
  private static final Pattern SPACED_THOUSANDS =
      Pattern.compile(
          "([^\\s,]++\\s++)?[-+]?\\d{1,3}((,\\d{3})*+(\\.\\d++)?|(\\.\\d{3})*+(,\\d++)?)");

  public static boolean namesIds(String heading) {
    return ID_HEADING.matcher(heading).matches();
  }

  public static boolean namesWeights(String heading) {
    return WEIGHT_HEADING.matcher(heading).matches();
  }

  /** Returns the table of a weights file. */
  public static Table table(Head head, String name) throws IOException {
    EdgeListStyle style = EdgeListStyle.of(head, null);
    if (style.delimiter() == ',' && !style.namesDelimiter() && hasCommasInNumbers(head)) {
      style = new EdgeListStyle(' ', false, style.comments());
    }
    return Table.of(
        head,
        name,
        style,
        cells -> cells.size() > 1 && find(cells, WEIGHT_HEADING.asMatchPredicate()) >= 0);
  }

  /**
   * A line such as 1,200.5 is an id and a weight, unless other lines show that commas separate no
   * cells.
   */
  private static boolean hasCommasInNumbers(Head head) throws IOException {
    List<String> lines =
        EdgeListStyle.sample(head).stream()
            .map(String::strip)
            .filter(line -> line.chars().anyMatch(Character::isDigit))
            .toList();
    return lines.stream().allMatch(line -> SPACED_THOUSANDS.matcher(line).matches())
        && lines.stream()
            .limit(Math.max(0, lines.size() - 1))
            .anyMatch(line -> !line.contains(",") || line.matches(".*\\..*,.*"));
  }

  /**
   * @param isVertex knows the ids of the graph
   */
  static WeightsLayout of(
      Table table, Predicate<String> isVertex, TextScanner text, Reading reading)
      throws BadInputException {
    Line first = table.rows().get(0);
    List<Line> body = table.rows().subList(1, table.rows().size());
    List<String> heading = first.cells();
    boolean header =
        heading.get(0).isEmpty()
            || (heading.stream().noneMatch(GroupedNumbers::isNumber)
                && !isVertex.test(heading.get(0)));
    boolean lacksCorner =
        !body.isEmpty()
            && first.width() + 1 == body.get(0).width()
            && (first.opening() == '\t' || (header && first.opening() == '"'));
    if (lacksCorner) {
      heading = Stream.concat(Stream.of(""), heading.stream()).toList();
    }
    header |= lacksCorner;
    List<Line> data = header ? body : table.rows();
    int width = heading.size();
    Optional<String> attribute = reading.options().weightAttribute();
    int weight =
        header
            ? find(
                heading,
                attribute
                    .<Predicate<String>>map(name -> name::equals)
                    .orElse(WEIGHT_HEADING.asMatchPredicate()))
            : -1;
    if (attribute.isPresent() && weight < 0) {
      throw text.error(first.number(), "no column is called " + TextLines.quoted(attribute.get()));
    }
    reading.noteAttributeUsed();
    if (width <= 2) {
      int column = weight >= 0 ? weight : width - 1;
      return new WeightsLayout(header, width, width == 1 ? -1 : 1 - column, column);
    }
    if (!header) {
      throw text.error(
          first.number(),
          "the line has "
              + width
              + " values, so a header must name the columns 'id' and 'weight'; quote ids that hold the separator");
    }
    int id = find(heading, ID_HEADING.asMatchPredicate());
    if (id < 0 || id == weight) {
      id = idByValues(heading, data, weight, isVertex);
    }
    if (id < 0) {
      throw text.error(
          first.number(),
          "the line has " + width + " values, so a header must name the columns 'id' and 'weight'");
    }
    if (weight < 0) {
      weight = onlyNumbers(heading, data, id);
    }
    if (weight < 0) {
      throw text.error(
          first.number(),
          "more than one column, or none, could hold the weights; name it with --weight-attribute");
    }
    return new WeightsLayout(true, width, id, weight);
  }

  private static int find(List<String> cells, Predicate<String> test) {
    return IntStream.range(0, cells.size())
        .filter(i -> test.test(cells.get(i)))
        .findFirst()
        .orElse(-1);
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
                && Table.countUp(Table.column(data, 0).stream().filter(Row::isNumber).toList())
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
            .filter(
                column -> Table.column(data, column).stream().allMatch(GroupedNumbers::isNumber))
            .toArray();
    return columns.length == 1 ? columns[0] : -1;
  }
}
