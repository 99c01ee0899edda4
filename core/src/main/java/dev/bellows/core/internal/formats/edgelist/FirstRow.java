package dev.bellows.core.internal.formats.edgelist;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.Row;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The first row of an edge list, which may be an edge, the names of the columns, or the size of the
 * graph. Unless it names its columns, it is kept as an edge until the other rows show what it is.
 */
final class FirstRow {
  private static final String END = "(node|vertex)?(id|name|label|index)?";
  private static final Pattern SOURCE = column("source|src|from|origin", "1|a|u");
  private static final Pattern TARGET = column("target|tgt|dst|dest|destination|to", "2|b|v");

  /** Names of the first two columns, unless they are vertices too. */
  private static final Set<String> PAIRS = Set.of("u v", "start end", "head tail", "tail head");

  private static final String CHOICE = "give --header to skip it, or --no-header if it is an edge";

  /** What the row turns out to be. */
  enum Role {
    EDGE,
    HEADER,
    SIZE
  }

  private final Reading reading;
  private final List<String> cells;
  private final long line;
  private final int source;
  private final int target;
  private List<String> secondRow = List.of();

  FirstRow(List<String> cells, long line, Reading reading) {
    this.reading = reading;
    this.cells = cells;
    this.line = line;
    boolean mayBeHeader = reading.options().headerRow().orElse(true);
    source = mayBeHeader ? sourceIn(cells) : -1;
    target = mayBeHeader ? targetIn(cells) : -1;
  }

  private static Pattern column(String word, String suffix) {
    return Pattern.compile("(%s)%s|(node|vertex|id)(id)?(%s)".formatted(word, END, suffix));
  }

  static int sourceIn(List<String> cells) {
    return find(SOURCE, cells);
  }

  static int targetIn(List<String> cells) {
    return find(TARGET, cells);
  }

  private static int find(Pattern name, List<String> cells) {
    for (int i = 0; i < cells.size(); i++) {
      String cell = cells.get(i).toLowerCase(Locale.ROOT).replaceAll("[-_. :]", "");
      if (name.matcher(cell).matches()) {
        return i;
      }
    }
    return -1;
  }

  boolean namesColumns() {
    return source >= 0 && target >= 0;
  }

  int sourceColumn() {
    return namesColumns() ? source : 0;
  }

  int targetColumn() {
    return namesColumns() ? target : 1;
  }

  long line() {
    return line;
  }

  void setSecondRow(List<String> cells) {
    secondRow = cells;
  }

  /** Returns whether the row has the form {@code n m}, or {@code n n m} as above a matrix. */
  boolean mayBeSize() {
    return reading.options().headerRow().orElse(true)
        && (cells.size() == 2 || (cells.size() == 3 && cells.get(0).equals(cells.get(1))))
        && cells.stream().allMatch(cell -> cell.matches("\\d{1,18}"));
  }

  long claimedVertices() {
    return Long.parseLong(cells.get(0));
  }

  long claimedEdges() {
    return Long.parseLong(cells.get(cells.size() - 1));
  }

  /**
   * Decides what a row that does not name its columns is.
   *
   * @param ends the labels of all rows, this one included
   */
  Role role(IntArrayList ends, VertexLabels labels) throws BadInputException {
    Optional<Boolean> given = reading.options().headerRow();
    if (given.isPresent() && !given.get()) {
      return Role.EDGE;
    }
    if (mayBeSize()) {
      return roleOfCounts(ends, given.isPresent());
    }
    if (given.isPresent()) {
      return Role.HEADER;
    }
    if (cells.stream().anyMatch(Row::isNumber) || cells.get(cells.size() - 1).startsWith("{")) {
      return Role.EDGE;
    }
    if (others(ends).anyMatch(label -> label == ends.getInt(0) || label == ends.getInt(1))) {
      return Role.EDGE;
    }
    if (!secondRow.isEmpty()) {
      if (PAIRS.contains((cells.get(0) + " " + cells.get(1)).toLowerCase(Locale.ROOT))) {
        return Role.HEADER;
      }
      if (others(ends).allMatch(label -> label >= 0 || Row.isNumber(labels.text(label)))
          || secondRow.stream().limit(cells.size()).skip(2).anyMatch(Row::isNumber)) {
        return Role.HEADER;
      }
      if (isNumberedLike(0) && isNumberedLike(1)) {
        return Role.EDGE;
      }
    }
    throw reading.error(line, "this row could name the columns or be an edge; " + CHOICE);
  }

  /** Returns whether a cell and the one below it differ only in their digits, as n1 and n23 do. */
  private boolean isNumberedLike(int column) {
    return cells
        .get(column)
        .replaceAll("\\d+", "0")
        .equals(secondRow.get(column).replaceAll("\\d+", "0"));
  }

  private Role roleOfCounts(IntArrayList ends, boolean isHeader) throws BadInputException {
    long n = claimedVertices();
    long m = claimedEdges();
    int rows = ends.size() / 2 - 1;
    boolean idsFit =
        others(ends).allMatch(label -> label >= 0 && label <= n)
            && !(others(ends).anyMatch(label -> label == 0)
                && others(ends).anyMatch(label -> label == n));
    boolean narrower = secondRow.size() > cells.size();
    if (isHeader || narrower) {
      return idsFit || !isHeader ? Role.SIZE : Role.HEADER;
    }
    if (!idsFit || rows == 0) {
      return Role.EDGE;
    }
    // As an edge it would have an end far beyond all others, or be a self-loop.
    boolean oddEdge = cells.size() == 3 ? rows == m : m > n + 1;
    if (oddEdge && (rows == m || rows == 2 * m)) {
      reading.warn("took line %s for the size: %s vertices and %s edges".formatted(line, n, m));
      return Role.SIZE;
    }
    if (rows == m) {
      throw reading.error(
          line,
          "this row could be an edge or the size, %s vertices and %s edges; %s"
              .formatted(n, m, "give --header if it is the size, or --no-header if it is an edge"));
    }
    if (oddEdge) {
      throw reading.error(
          line,
          "this row seems to promise %s vertices and %s edges, but %s rows follow; give --no-header if it is an edge"
              .formatted(n, m, rows));
    }
    if (rows < m && cells.size() == 2) {
      reading.warn(
          "took line %s for an edge; if it gives the size, the file is truncated".formatted(line));
    }
    return Role.EDGE;
  }

  private static IntStream others(IntArrayList ends) {
    return Arrays.stream(ends.elements(), 2, ends.size());
  }
}
