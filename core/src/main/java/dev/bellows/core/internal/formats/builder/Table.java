package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.EdgeListStyle;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A text of rows and cells, with its first rows at hand. A title above it and empty columns at its
 * left are no part of it.
 */
public final class Table {
  /** A row of a matrix, or of an adjacency list, may be this long. */
  public static final int LONG_LINE = 1 << 24;

  /**
   * One of the first rows.
   *
   * @param cells without the empty ones at the end
   * @param width with them
   * @param opening its first character
   */
  public record Line(long number, List<String> cells, int width, char opening) {
    public String cell(int index) {
      return index < cells.size() ? cells.get(index) : "";
    }

    public int size() {
      return cells.size();
    }

    long filled() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }

    boolean hasNumber() {
      return cells.stream().anyMatch(Row::isNumber);
    }
  }

  private final Head head;
  private final String name;
  private final EdgeListStyle style;
  private List<Line> rows = new ArrayList<>();
  private boolean whole;
  private int margin;
  private long firstLine;
  private long doubtfulTitle;

  private Table(Head head, String name, EdgeListStyle style) {
    this.head = head;
    this.name = name;
    this.style = style;
  }

  /**
   * Finds where the table starts in the head of a file.
   *
   * @param isHeader knows the first row of the table by its cells
   */
  public static Table of(
      Head head, String name, EdgeListStyle style, Predicate<List<String>> isHeader)
      throws IOException {
    Table table = new Table(head, name, style);
    table.sample();
    table.dropTitle(isHeader);
    table.dropMargin();
    return table;
  }

  /** Returns a table in which a row may well be one word. */
  public static Table untitled(Head head, String name, EdgeListStyle style) throws IOException {
    Table table = new Table(head, name, style);
    table.sample();
    table.dropMargin();
    return table;
  }

  private void sample() throws IOException {
    TextScanner text = head.lines();
    Row row = new Row(text, style.delimiter(), 0, 2 * head.length() + 2);
    if (style.namesDelimiter() && text.skipToValue()) {
      text.nextLine();
    }
    try {
      while (rows.size() < EdgeListStyle.SAMPLE_LINES && !text.atEnd()) {
        char opening = (char) text.peek();
        if (!text.hasValue()) {
          text.nextLine();
          continue;
        }
        row.read();
        if (row.filled() > 0) {
          rows.add(new Line(row.line(), row.cells(), row.size(), opening));
        }
      }
      whole = head.isWhole() && !text.skipToValue();
    } catch (BadInputException reportedWhenItIsRead) {
      whole = false;
    }
  }

  private void dropTitle(Predicate<List<String>> isHeader) {
    int title = 0;
    while (title < EdgeListStyle.MAX_TITLE_LINES
        && title + 1 < rows.size()
        && looksLikeTitle(title)) {
      title++;
    }
    for (int row = title + 1;
        row <= EdgeListStyle.MAX_TITLE_LINES && row + 1 < rows.size();
        row++) {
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
    return style.delimiter() == ' '
        && !Row.isNumber(line.cell(0))
        && Row.isNumber(last.cell(0))
        && Row.isNumber(last.cell(last.size() - 1))
        && rows.stream()
            .skip(EdgeListStyle.MAX_TITLE_LINES + 1L)
            .allMatch(other -> Row.isNumber(other.cell(0)))
        && line.opening() != '"'
        && (isSetOff(row + 1)
            ? !Row.isNumber(next.cell(0)) || line.size() != last.size()
            : line.size() > last.size() && line.cells().stream().limit(2).noneMatch(Row::isNumber));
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
                        line.cells().subList(margin, line.size()),
                        line.width() - margin,
                        line.opening()))
            .toList();
  }

  public EdgeListStyle style() {
    return style;
  }

  /** Returns its first rows. */
  public List<Line> rows() {
    return rows;
  }

  /** Returns whether those are all. */
  public boolean isWhole() {
    return whole;
  }

  /** Returns the cells that some rows have in a column. */
  public static List<String> column(List<Line> rows, int index) {
    return rows.stream().map(row -> row.cell(index)).toList();
  }

  public static boolean areDistinct(List<String> cells) {
    return Set.copyOf(cells).size() == cells.size();
  }

  /** Returns whether the cells count up from 0 or from 1, as the numbers of rows do. */
  public static boolean countUp(List<String> cells) {
    return IntStream.of(0, 1)
        .anyMatch(
            start ->
                IntStream.range(0, cells.size())
                    .allMatch(i -> cells.get(i).equals(Integer.toString(start + i))));
  }

  /** Returns the whole text, at the first row. It can be asked for once. */
  public TextScanner open(Reading reading) throws IOException {
    TextScanner text = TextScanner.ofDecoded(head.all(), name);
    if (style.namesDelimiter() && text.skipToValue()) {
      text.nextLine();
    }
    while (text.line() < firstLine && !text.atEnd()) {
      text.nextLine();
    }
    if (doubtfulTitle > 0) {
      reading.warn(
          "took line %s%s for a title"
              .formatted(doubtfulTitle, name.equals(reading.name()) ? "" : " of " + name));
    }
    return text;
  }

  /** Returns the means to read the rows of that text. */
  public Row rowOf(TextScanner text, int longestLine) {
    return new Row(
        text,
        style.delimiter(),
        margin,
        head.isWhole() ? Math.min(longestLine, 2 * head.length() + 2) : longestLine);
  }
}
