package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Row;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The first rows of a text, in cells. A title above them and empty columns at their left are no
 * part of it.
 */
final class Table {
  static final int SAMPLE_LINES = 50;
  static final int MAX_TITLE_LINES = 5;
  private static final Pattern SEP = Pattern.compile("(?i)\"?sep=(\\p{Punct}|\\t)\"?[,; ]*");

  /**
   * One of the first rows.
   *
   * @param next the number of the line after it
   * @param cells without the empty ones at the end
   * @param width with them
   * @param opening its first character
   */
  record Line(long number, long next, List<String> cells, int width, char opening) {
    String cell(int index) {
      return index < cells.size() ? cells.get(index) : "";
    }

    int size() {
      return cells.size();
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    boolean hasNumber() {
      return cells.stream().anyMatch(Cells::isNumber);
    }
  }

  final Head head;
  final char delimiter;
  private List<Line> rows = List.of();
  private final boolean whole;
  private int margin;
  private long firstLine;
  private long doubtfulTitle;

  /**
   * @param given the delimiter, unless the text is to show it
   * @param isHeader knows the first row of the table by its cells. With null there is no title, and
   *     a row may well be one word.
   */
  Table(Head head, @Nullable Character given, @Nullable Predicate<List<String>> isHeader)
      throws IOException {
    this.head = head;
    List<String> lines = head.firstLines(SAMPLE_LINES);
    while (lines.size() < 3 && head.grow()) {
      lines = head.firstLines(SAMPLE_LINES);
    }
    Matcher sep = SEP.matcher(lines.isEmpty() ? "" : lines.get(0));
    TextScanner text = head.lines();
    if (sep.matches() && text.skipToValue()) {
      text.nextLine();
      firstLine = text.line();
    }
    delimiter =
        given != null ? given : sep.matches() ? sep.group(1).charAt(0) : Delimiters.of(lines);
    rows = sample(grid(0), SAMPLE_LINES + 1);
    whole = head.isWhole() && rows.size() <= SAMPLE_LINES;
    rows = rows.subList(0, Math.min(rows.size(), SAMPLE_LINES));
    if (isHeader != null) {
      dropTitle(isHeader);
    }
    dropMargin();
  }

  /** Returns so many rows, or those before a fault, which the reader will report. */
  List<Line> sample(Dialect.Grid grid, int most) throws IOException {
    List<Line> lines = new ArrayList<>();
    TextScanner text = head.lines();
    Row row = grid.open(text, 2 * head.length() + 2);
    try {
      while (lines.size() < most && row.next()) {
        lines.add(
            new Line(
                row.line(),
                text.line() + (text.lastLineEnded() ? 0 : 1),
                row.cells(),
                row.size(),
                row.opening()));
      }
      return lines;
    } catch (BadInputException e) {
      return lines;
    }
  }

  private void dropTitle(Predicate<List<String>> isHeader) {
    int title = 0;
    while (title < MAX_TITLE_LINES && title + 1 < rows.size() && looksLikeTitle(title)) {
      title++;
    }
    for (int row = title + 1; row <= MAX_TITLE_LINES && row + 1 < rows.size(); row++) {
      if (isHeader.test(rows.get(row).cells())
          && isSetOff(row)
          && rows.subList(0, row).stream().noneMatch(line -> isHeader.test(line.cells()))) {
        title = row;
        break;
      }
    }
    // Below words that are no title, there would be no table.
    if (title > 0
        && (rows.get(title).filled() > 1
            || rows.get(title).hasNumber()
            || rows.get(rows.size() - 1).hasNumber())) {
      doubtfulTitle =
          isSetOff(title)
                  || isHeader.test(rows.get(title).cells())
                  || rows.get(title).cell(0).isEmpty()
              ? 0
              : rows.get(0).number();
      firstLine = rows.get(title).number();
      rows = rows.subList(title, rows.size());
    }
  }

  private boolean isSetOff(int row) {
    return rows.get(row).number() > rows.get(row - 1).number() + 1;
  }

  /**
   * A title is one cell of words, or where spaces separate, words above numbers that do not match
   * their columns.
   */
  private boolean looksLikeTitle(int row) {
    Line line = rows.get(row);
    Line next = rows.get(row + 1);
    Line last = rows.get(rows.size() - 1);
    if (line.filled() == 1) {
      return !line.hasNumber() && (last.filled() > 1 || !next.hasNumber());
    }
    return delimiter == ' '
        && !Cells.isNumber(line.cell(0))
        && Cells.isNumber(last.cell(0))
        && Cells.isNumber(last.cell(last.size() - 1))
        && rows.stream().skip(MAX_TITLE_LINES + 1L).allMatch(other -> Cells.isNumber(other.cell(0)))
        && line.opening() != '"'
        && (isSetOff(row + 1)
            ? !Cells.isNumber(next.cell(0)) || line.size() != last.size()
            : line.size() > last.size()
                && line.cells().stream().limit(2).noneMatch(Cells::isNumber));
  }

  private void dropMargin() {
    margin =
        rows.stream()
            .mapToInt(line -> (int) line.cells().stream().takeWhile(String::isEmpty).count())
            .min()
            .orElse(0);
    rows =
        rows.stream()
            .map(
                line ->
                    new Line(
                        line.number(),
                        line.next(),
                        line.cells().subList(margin, line.size()),
                        line.width() - margin,
                        line.opening()))
            .toList();
  }

  List<Line> rows() {
    return rows;
  }

  /** Returns the rows but for so many at the top. */
  List<Line> below(int top) {
    return rows.subList(Math.min(top, rows.size()), rows.size());
  }

  /** Returns whether those are all. */
  boolean isWhole() {
    return whole;
  }

  /** Returns where those rows lie. */
  Dialect.Grid grid(int top) {
    return new Dialect.Grid(delimiter, margin, top == 0 ? firstLine : rows.get(top - 1).next());
  }

  /** Returns the first row, with an empty cell in front if it seems to have left that out. */
  List<String> headings(boolean quotedAbove) {
    Line first = rows.get(0);
    // R has no heading for the row names, and between tabs an empty one looks the same.
    boolean lacksOne =
        rows.size() > 1
            && first.width() + 1 == rows.get(1).width()
            && (first.opening() == '"'
                ? quotedAbove
                : first.opening() == '\t' && rows.get(1).opening() != '\t');
    return lacksOne ? Stream.concat(Stream.of(""), first.cells().stream()).toList() : first.cells();
  }

  /** Returns the warning for a title that may be none. */
  Optional<String> doubt() {
    return Optional.of("took line " + doubtfulTitle + " for a title")
        .filter(text -> doubtfulTitle > 0);
  }

  /**
   * Goes through the rows below the first, beyond the sample, while they pass a test.
   *
   * @param grows whether to take in more of the text than there is
   * @return how many there are, or -1 if one has failed, or {@link Long#MAX_VALUE} if there are
   *     more
   */
  long countWhile(Predicate<Row> test, boolean grows) throws IOException {
    long count = 0;
    Dialect.Grid rest = grid(1);
    do {
      Row row = rest.open(head.lines(), Math.min(2 * head.length() + 2, TextScanner.MAX_LINE));
      try {
        for (; row.next(); count++) {
          if (!test.test(row)) {
            return -1;
          }
          rest = new Dialect.Grid(delimiter, margin, row.text().line());
        }
      } catch (BadInputException e) {
        // The head may end within quotes.
        if (head.isWhole()) {
          throw e;
        }
      }
      if (head.isWhole()) {
        return count;
      }
    } while (grows && head.grow());
    return Long.MAX_VALUE;
  }

  /** Returns the cells that some rows have in a column. */
  static List<String> column(List<Line> rows, int index) {
    return rows.stream().map(row -> row.cell(index)).toList();
  }

  static boolean areDistinct(List<String> cells) {
    return Set.copyOf(cells).size() == cells.size();
  }

  /** Returns whether the cells count up from 0 or from 1, as the numbers of rows do. */
  static boolean countUp(List<String> cells) {
    int start = cells.contains("0") ? 0 : 1;
    return IntStream.range(0, cells.size())
        .allMatch(i -> cells.get(i).equals(Integer.toString(start + i)));
  }
}
