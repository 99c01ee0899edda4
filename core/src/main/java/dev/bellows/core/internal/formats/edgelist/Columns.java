package dev.bellows.core.internal.formats.edgelist;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.Row;
import dev.bellows.core.internal.formats.builder.Table;
import dev.bellows.core.internal.formats.builder.Table.Line;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.internal.formats.text.TextLines;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns of an edge list that hold the ends, where they are not simply the first two, or those
 * that a header calls source and target.
 *
 * @param belowHeader whether the first row is known to be a header
 */
record Columns(int source, int target, boolean belowHeader) {
  private static final Pattern INDEX =
      Pattern.compile(
          "(?i)((row|edge|line)[ _]?)?(id|index|idx|no\\.?|nr\\.?|num|number|name|key)|rows?|edges?|x|unnamed: 0|\\.\\.\\.1");
  private static final Pattern ATTRIBUTE =
      Pattern.compile(
          "(?i)(edge[ _]?)?(weight|cost|distance|length|time|date|timestamp|type|kind|note|value|count|year|score|capacity)s?");
  private static final Pattern TWIN_MARK =
      Pattern.compile(
          "(?i)^(first|second|left|right)[ _]?|([ _.]?[012]|(^|[ _.])(a|b|i|j|u|v|x|y|left|right))$");
  private static final Pattern ARROW = Pattern.compile("<?(-{1,3}|=)>?|\u2192|\u2194");

  /** Fewer rows count up by chance too often. */
  private static final int LEAST_NUMBERED_ROWS = 5;

  /** Returns nothing for a usual list, and refuses one that may be read in two ways. */
  static Optional<Columns> of(Table table, Reading reading) throws BadInputException {
    List<Line> rows = table.rows();
    if (rows.isEmpty()) {
      return Optional.empty();
    }
    List<Line> body = rows.subList(1, rows.size());
    List<String> heading = heading(rows.get(0), body, table.style().delimiter());
    boolean header = reading.options().headerRow().orElseGet(() -> isHeader(heading, body));
    if (!reading.options().columns().isEmpty()) {
      return Optional.of(given(heading, header, rows.get(0).number(), reading));
    }
    if (body.isEmpty() || table.style().comments().announceEdgeList()) {
      return Optional.empty();
    }
    boolean shifted = heading.size() > rows.get(0).size();
    int source = FirstRow.sourceIn(heading);
    int target = FirstRow.targetIn(heading);
    if (source >= 0 && target >= 0 && reading.options().headerRow().orElse(true)) {
      refuseNarrowHeader(heading, body, reading);
      return shifted ? Optional.of(new Columns(source, target, true)) : Optional.empty();
    }
    if (reading.options().format().isEmpty()) {
      MatrixLikeness.refuseDamaged(rows, reading);
    }
    Optional<Columns> named =
        header && heading.size() > 2 ? byHeadings(heading, body, reading) : Optional.empty();
    if (named.isPresent() || reading.options().format().isPresent()) {
      return named;
    }
    if (header) {
      refuseNarrowHeader(heading, body, reading);
    }
    boolean thirdIsNamed =
        header
            && heading.size() > 2
            && (ATTRIBUTE.matcher(heading.get(2)).matches()
                || areTwins(heading.get(0), heading.get(1)));
    return thirdIsNamed ? Optional.empty() : byValues(header ? body : rows, header, table, reading);
  }

  /** R leaves out the heading of the row names, and between tabs an empty one looks the same. */
  private static List<String> heading(Line first, List<Line> body, char delimiter) {
    boolean lacksOne =
        !body.isEmpty()
            && first.width() + 1 == body.get(0).width()
            && Table.areDistinct(Table.column(body, 0))
            && (first.opening() == '"'
                ? body.get(0).opening() == '"' && !first.cells().stream().allMatch(Row::isNumber)
                : delimiter == '\t' && first.opening() == '\t' && body.get(0).opening() != '\t');
    return lacksOne ? Stream.concat(Stream.of(""), first.cells().stream()).toList() : first.cells();
  }

  private static boolean isHeader(List<String> heading, List<Line> body) {
    return heading.get(0).isEmpty()
        || (!body.isEmpty()
            && heading.stream().noneMatch(Row::isNumber)
            && body.get(0).cells().stream().anyMatch(Row::isNumber)
            && !heading.get(heading.size() - 1).startsWith("{")
            && body.stream()
                .noneMatch(
                    row ->
                        row.cells().stream()
                            .anyMatch(heading.subList(0, Math.min(2, heading.size()))::contains)));
  }

  private static Columns given(List<String> heading, boolean header, long line, Reading reading)
      throws BadInputException {
    List<String> names = reading.options().columns();
    boolean numbers = names.stream().allMatch(name -> name.matches("[1-9]\\d{0,3}"));
    int[] columns =
        names.stream()
            .mapToInt(name -> numbers ? Integer.parseInt(name) - 1 : heading.indexOf(name))
            .toArray();
    for (int i = 0; i < columns.length; i++) {
      if (columns[i] < 0) {
        throw reading.error(
            line, "no column is called " + TextLines.quoted(names.get(i)) + " (--columns)");
      }
    }
    return new Columns(columns[0], columns[1], header || !numbers);
  }

  private static void refuseNarrowHeader(List<String> heading, List<Line> body, Reading reading)
      throws BadInputException {
    if (heading.size() + 1 == body.get(0).size()
        && Table.countUp(Table.column(body, 0))
        && reading.options().format().isEmpty()
        && !body.get(0).cell(heading.size()).startsWith("{")) {
      throw ambiguous(
          body,
          "has one value more than the header, which could be the first or the last",
          1,
          2,
          reading);
    }
  }

  private static Optional<Columns> byHeadings(
      List<String> heading, List<Line> body, Reading reading) throws BadInputException {
    List<String> firsts = Table.column(body, 0);
    int[] ends =
        IntStream.range(0, heading.size())
            .filter(
                i ->
                    !heading.get(i).isEmpty()
                        && !ATTRIBUTE.matcher(heading.get(i)).matches()
                        && !heading.get(i).matches("(?i)unnamed: \\d+"))
            .filter(
                i ->
                    i > 0
                        || areTwins(heading.get(0), heading.get(1))
                        || !(INDEX.matcher(heading.get(0)).matches()
                            && Table.countUp(firsts)
                            && areTwinsOrNames(heading, body)))
            .toArray();
    if (ends.length < 2) {
      return heading.get(0).isEmpty() ? Optional.of(new Columns(1, 2, true)) : Optional.empty();
    }
    for (int i = 1;
        i + 1 < ends.length && !areTwins(heading.get(ends[0]), heading.get(ends[1]));
        i++) {
      if (areTwins(heading.get(ends[i]), heading.get(ends[i + 1]))) {
        if (i == 1
            && Table.areDistinct(Table.column(body, ends[0]))
            && (Table.countUp(firsts) || INDEX.matcher(heading.get(ends[0])).matches())) {
          return Optional.of(new Columns(ends[1], ends[2], true));
        }
        throw ambiguous(
            body,
            "has more than one pair of columns that could be the ends",
            ends[i],
            ends[i + 1],
            reading);
      }
    }
    return ends[1] == 1 ? Optional.empty() : Optional.of(new Columns(ends[0], ends[1], true));
  }

  /** Beside a column called id, the next may as well be its parent. */
  private static boolean areTwinsOrNames(List<String> heading, List<Line> body) {
    return areTwins(heading.get(1), heading.get(2))
        || !Row.isNumber(body.get(0).cell(1))
        || !heading.get(0).matches("(?i)id|name|key");
  }

  /** Returns whether two headings are the same but for a mark such as 1 and 2, or a and b. */
  private static boolean areTwins(String one, String other) {
    return !one.equals(other)
        && TWIN_MARK.matcher(one).find()
        && TWIN_MARK.matcher(other).find()
        && TWIN_MARK.matcher(one).replaceAll("").equals(TWIN_MARK.matcher(other).replaceAll(""));
  }

  private static Optional<Columns> byValues(
      List<Line> rows, boolean header, Table table, Reading reading) throws BadInputException {
    if (rows.stream().anyMatch(row -> row.size() < 3)) {
      return Optional.empty();
    }
    List<String> first = Table.column(rows, 0);
    List<String> second = Table.column(rows, 1);
    List<String> third = Table.column(rows, 2);
    if (second.stream().allMatch(cell -> ARROW.matcher(cell).matches())) {
      return Optional.of(new Columns(0, 2, header));
    }
    MatrixLikeness.refuseNumbers(rows, header, table, reading);
    if (rows.size() < 3 || (table.style().delimiter() == ' ' && SpacedNames.areLikely(rows))) {
      return Optional.empty();
    }
    refuseCommasInNames(rows, table, reading);
    if (isBetween(second, first, third)) {
      throw ambiguous(rows, "has words between two columns of ids", 0, 2, reading);
    }
    if (isBetween(first, second, third)) {
      throw ambiguous(rows, "has other values before two columns of ids", 1, 2, reading);
    }
    boolean path =
        IntStream.range(1, rows.size()).allMatch(i -> second.get(i - 1).equals(first.get(i)));
    boolean alike =
        Stream.concat(second.stream(), third.stream()).allMatch(VertexLabels::isWhole)
            || Stream.concat(second.stream(), third.stream())
                .noneMatch(cell -> Row.isNumber(cell) || cell.startsWith("{"))
            || areFractionalIds(second, third);
    if (rows.size() >= LEAST_NUMBERED_ROWS
        && Table.countUp(first)
        && alike
        && !path
        && Set.copyOf(third).size() > 1) {
      throw ambiguous(
          rows,
          "starts with a value that counts up, which could be a vertex or the number of the row",
          1,
          2,
          reading);
    }
    return Optional.empty();
  }

  /**
   * Returns whether two columns share ids, and a third is of another kind and shares none with
   * them.
   */
  private static boolean isBetween(List<String> odd, List<String> one, List<String> other) {
    boolean numbers = Stream.concat(one.stream(), other.stream()).allMatch(VertexLabels::isWhole);
    return !Collections.disjoint(one, other)
        && Collections.disjoint(odd, one)
        && Collections.disjoint(odd, other)
        && (numbers
            ? odd.stream().noneMatch(VertexLabels::isWhole)
                && (Set.copyOf(odd).size() == 1 || odd.stream().allMatch(Row::isNumber))
            : one.stream().noneMatch(Row::isNumber)
                || (areFractionalIds(one, other) && odd.stream().allMatch(VertexLabels::isWhole)));
  }

  /** Fractions are usual as the weights of edges, but not in the column before those. */
  private static boolean areFractionalIds(List<String> one, List<String> other) {
    return Stream.concat(one.stream(), other.stream()).allMatch(Row::isNumber)
        && !one.stream().allMatch(VertexLabels::isWhole);
  }

  /** Refuses rows such as "Lee,Ann Ray,Bob". */
  private static void refuseCommasInNames(List<Line> rows, Table table, Reading reading)
      throws BadInputException {
    Set<String> starts = rows.stream().map(row -> row.cell(0)).collect(Collectors.toSet());
    if (table.style().delimiter() == ','
        && reading.options().delimiter().isEmpty()
        && rows.stream()
            .allMatch(
                row ->
                    row.size() == 3
                        && row.cell(1).matches("\\S+ \\S+")
                        && !row.cell(0).contains(" "))
        && rows.stream()
            .anyMatch(
                row -> starts.contains(row.cell(1).substring(row.cell(1).indexOf(' ') + 1)))) {
      throw reading.error(
          rows.get(0).number(),
          "commas could separate the cells, or be part of the ids; give --delimiter , or --delimiter space");
    }
  }

  private static BadInputException ambiguous(
      List<Line> rows, String why, int source, int target, Reading reading) {
    return reading.error(
        rows.get(0).number(),
        "the row %s; give --columns %s,%s if it is the edge %s - %s, or else the two columns that hold the ends"
            .formatted(
                why,
                source + 1,
                target + 1,
                TextScanner.printable(rows.get(0).cell(source)),
                TextScanner.printable(rows.get(0).cell(target))));
  }
}
