package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.sniff.Table.Line;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.io.IOException;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the ends in a table of more than two columns whose headings do not name them. The
 * candidates are the first two columns that no heading rules out. What speaks against them is a
 * refusal, and if nothing speaks for them there is a warning.
 */
final class Ends {
  private static final Pattern ARROW = Pattern.compile("<?(-{1,3}|=)>?|\u2192|\u2194");

  /** Fewer rows count up by chance too often. */
  private static final int LEAST_NUMBERED_ROWS = 5;

  /** A sorted list takes some hundreds of rows to show that its ends share their ids. */
  private static final int SAMPLE_ROWS = 400;

  private static final int MOST_COMPARED = 40;
  private static final int MOST_SHOWN = 8;
  private static final int ROWS_SHOWN = 3;
  private static final int CHARS_SHOWN = 14;

  private final Table table;
  private final List<String> headings;
  private final List<Line> rows;
  private final boolean whole;
  private final List<Column> columns;

  /** Those that may be ends. */
  private final List<Column> open;

  private record Pair(Column one, Column other) {
    long shared() {
      return one.shared(other);
    }

    List<Integer> indices() {
      return List.of(one.index(), other.index());
    }
  }

  /**
   * @param headings empty if there is no header
   * @param top the rows above the edges
   */
  Ends(Table table, List<String> headings, int top) throws IOException {
    this.table = table;
    // R and spreadsheets number the columns that have no names.
    this.headings =
        headings.stream().allMatch(name -> Headings.isInSeries(name, headings))
            ? List.of()
            : headings;
    List<Line> sample = table.sample(table.grid(top), SAMPLE_ROWS);
    whole = table.head.isWhole() && sample.size() < SAMPLE_ROWS;
    rows = sample.stream().filter(row -> row.size() > 2).toList();
    int width = Math.min(MOST_COMPARED, Math.max(headings.size(), rows.get(0).size()));
    columns =
        IntStream.range(0, width).mapToObj(index -> Column.of(index, this.headings, rows)).toList();
    List<Column> unnamed =
        columns.stream()
            .filter(
                column ->
                    !column.isCalled(Headings::isAttribute) && !isIndex(column) && !isArrow(column))
            .toList();
    open =
        unnamed.size() >= 2
            ? unnamed
            : columns.subList(
                columns.get(0).isCalled(String::isEmpty)
                        && !columns.get(1).isCalled(String::isEmpty)
                    ? 1
                    : 0,
                width);
  }

  /** Beside a column called id, the next may as well be its parent. */
  private boolean isIndex(Column column) {
    if (column.index() > 0 || !column.isDistinct() || column.isTwinOf(columns.get(1))) {
      return false;
    }
    boolean called = column.isCalled(Headings::isIndex);
    if (columns.get(1).isTwinOf(columns.get(2))) {
      return called || column.countsUp();
    }
    return called
        && column.countsUp()
        && columns.stream().filter(other -> !other.isCalled(Headings::isAttribute)).count() > 2
        && (!columns.get(1).numeric() || !column.isCalled(name -> name.matches("(?i)id|name|key")));
  }

  private static boolean isArrow(Column column) {
    return column.index() == 1 && column.cells().stream().allMatch(ARROW.asMatchPredicate());
  }

  /**
   * @param insists whether the user has called it an edge list, which makes a refusal a warning
   */
  List<Integer> choose(boolean insists, List<String> warnings) throws BadInputException {
    Pair first = new Pair(open.get(0), open.get(1));
    if (!insists && listsNeighbors()) {
      throw refusal(
          "each row may be a vertex and its neighbours, which --format adjacency-list reads if there is no header",
          null);
    }
    Pair rival = rival(first);
    String against = against(first, rival);
    if (against != null && !insists) {
      throw refusal(against, rival != null && isPlausible(rival) ? rival : null);
    }
    if (against != null || !isFavored(first, rival)) {
      warnings.add(
          "took columns %s and %s for the ends, although %s; --columns names them"
              .formatted(
                  first.one().index() + 1,
                  first.other().index() + 1,
                  against == null ? "nothing in the file says so" : against));
    }
    return first.indices();
  }

  private boolean listsNeighbors() {
    Column first = columns.get(0);
    if (columns.size() < 4 || !first.isDistinct() || !open.containsAll(columns.subList(0, 4))) {
      return false;
    }
    List<Column> next = columns.subList(1, 4);
    return next.stream()
            .allMatch(other -> 2 * other.shared(first) > other.values().size() || !whole)
        && (next.stream().allMatch(other -> other.numbered() && other.shared(first) > 0)
            || (next.get(0).clearlyPairsWith(next.get(1))
                && next.get(0).clearlyPairsWith(next.get(2))));
  }

  /** Returns the other pair that looks most like the ends, if any does. */
  private @Nullable Pair rival(Pair first) {
    return open.stream()
        .flatMap(
            one ->
                open.stream()
                    .filter(other -> other.index() > one.index())
                    .map(other -> new Pair(one, other)))
        .filter(pair -> !pair.equals(first))
        .filter(
            pair ->
                pair.one().pairsWith(pair.other())
                    || arePlausibleTwins(pair)
                    || isBesideRowNumbers(pair))
        .max(
            Comparator.comparing(this::isBesideRowNumbers)
                .thenComparingLong(Pair::shared)
                .thenComparing(pair -> !pair.one().numeric()))
        .orElse(null);
  }

  /** Advice that leads to another misreading is worse than none. */
  private static boolean isPlausible(Pair pair) {
    return !pair.one().isConstant()
        && 2 * pair.one().loops(pair.other()) < pair.one().cells().size()
        && (pair.shared() > 0 || pair.one().isTwinOf(pair.other()));
  }

  private boolean arePlausibleTwins(Pair pair) {
    return pair.one().isTwinOf(pair.other())
        && !pair.one().hasFractions()
        && 2 * pair.one().loops(pair.other()) < rows.size();
  }

  /** A path also counts up, and so does a tree that lists each vertex with its parent. */
  private boolean isBesideRowNumbers(Pair pair) {
    Column first = columns.get(0);
    Column one = pair.one();
    Column other = pair.other();
    if (!pair.indices().equals(List.of(1, 2))
        || !open.contains(first)
        || one.kind() != other.kind()
        || other.isConstant()) {
      return false;
    }
    boolean path =
        first.cells().subList(1, rows.size()).equals(one.cells().subList(0, rows.size() - 1));
    return (rows.size() >= LEAST_NUMBERED_ROWS && first.countsUp() && !path)
        || (rows.size() > 2
            && first.isSerial()
            && ((first.isApartFrom(one) && first.isApartFrom(other))
                || (!path && one.clearlyPairsWith(other) && pair.shared() > first.shared(one))));
  }

  private @Nullable String against(Pair first, @Nullable Pair rival) {
    Column one = first.one();
    Column other = first.other();
    boolean share = first.shared() > 0;
    boolean clear = rival != null && rival.one().clearlyPairsWith(rival.other());
    if (open.size() > 2 && rows.size() > 2 && 2 * one.loops(other) > rows.size() && rival != null) {
      return "they are mostly equal";
    }
    // A plain list of a star is doubted once it is read.
    if (one.isTwinOf(other) || (isPlain(first) && one.isConstant() && other.isDistinct())) {
      return null;
    }
    if (rival != null && isBesideRowNumbers(rival)) {
      return "column 1 counts up, as the id of a row does";
    }
    if (open.stream().skip(2).anyMatch(third -> third.isTwinOf(one) || third.isTwinOf(other))) {
      return "the headings pair other columns";
    }
    for (Column end : List.of(one, other)) {
      String name = "column " + (end.index() + 1);
      // The start of a sorted list has few vertices in one column, and many in the other.
      boolean sure = !share && rows.size() > 2 && (whole || one.numeric() != other.numeric());
      if (end.hasFractions() && !(share && one.hasFractions() && other.hasFractions())) {
        return name + " looks like a measurement";
      } else if (end.isConstant() && open.size() > 2 && (clear ? whole : sure && !isPlain(first))) {
        return name + " is constant";
      } else if (sure
          && end.equals(one)
          && end.isDistinct()
          && (end.isCalled(Headings::isIndex)
              || (other.index() > one.index() + 1 && !isArrow(columns.get(1))))) {
        return name + " looks like the id of a row";
      }
    }
    // The two sides of a bipartite graph share nothing, and small weights meet either by chance.
    boolean apart = !share && (one.kind() != other.kind() || followsTimes(first));
    if (rival != null
        && rows.size() > 2
        && (apart
            || (clear
                && rival.shared() > 2 * first.shared()
                && (!isPlain(first) || rival.one().equals(other))))) {
      return "columns %s and %s go together better"
          .formatted(rival.one().index() + 1, rival.other().index() + 1);
    }
    return null;
  }

  /** Returns whether the rows are {@code u v weight}, with perhaps more numbers. */
  private boolean isPlain(Pair first) {
    return headings.isEmpty()
        && first.one().kind() == first.other().kind()
        && columns.stream().skip(2).allMatch(column -> column.kind() != Column.Kind.WORDS);
  }

  /** Returns whether the first column may be a time, or the like, before two ids. */
  private boolean followsTimes(Pair first) {
    Column third = columns.get(2);
    return rows.size() >= LEAST_NUMBERED_ROWS
        && first.other().kind() == third.kind()
        && first.one().isApartFrom(first.other())
        && first.one().isApartFrom(third)
        && !first.other().isApartFrom(third)
        && !third.isConstant();
  }

  private boolean isFavored(Pair first, @Nullable Pair rival) {
    Column one = first.one();
    Column other = first.other();
    if (isPlain(first)) {
      return !followsTimes(first) && (rival == null || 2 * first.shared() > rival.shared());
    }
    return one.isTwinOf(other)
        || (open.size() == 2 && (other.index() == one.index() + 1 || isArrow(columns.get(1))))
        || (one.shared(other) > 0
            && !(one.countsUp() && rows.size() >= LEAST_NUMBERED_ROWS)
            && open.stream()
                .skip(2)
                .noneMatch(third -> third.pairsWith(one) || third.pairsWith(other)));
  }

  /** Returns the refusal of a row that has a cell more than the header. */
  BadInputException narrowHeader() {
    Pair shifted = new Pair(columns.get(1), columns.get(2));
    return refusal(
        "the rows have one value more than the header, which could be the first or the last",
        columns.get(0).countsUp() || isPlausible(shifted) ? shifted : null);
  }

  private BadInputException refusal(String why, @Nullable Pair rival) {
    StringJoiner shown = new StringJoiner("; ", "", columns.size() > MOST_SHOWN ? "; ..." : "");
    for (Column column : columns.subList(0, Math.min(columns.size(), MOST_SHOWN))) {
      shown.add(
          Stream.concat(Stream.ofNullable(column.heading()), column.cells().stream())
              .limit(ROWS_SHOWN)
              .map(Ends::shown)
              .collect(Collectors.joining(", ", "[" + (column.index() + 1) + "] ", "")));
    }
    String advice =
        rival == null
            ? "if each row is an edge, name its two columns with --columns"
            : "give --columns %s,%s if the first edge is %s - %s, or else the two columns that hold the ends"
                .formatted(
                    rival.one().index() + 1,
                    rival.other().index() + 1,
                    shown(rival.one().cells().get(0)),
                    shown(rival.other().cells().get(0)));
    return table.head.error(
        rows.get(0).number(),
        "the ends of the edges are unclear: %s; %s. The columns begin: %s"
            .formatted(why, advice, shown));
  }

  private static String shown(String cell) {
    String text = TextScanner.printable(cell);
    return text.length() > CHARS_SHOWN + 3 ? text.substring(0, CHARS_SHOWN) + "..." : text;
  }
}
