package dev.bellows.core.internal.formats.sniff;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.Row;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFormat;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How a file is written: all that a reader needs beyond its format's own rules. The {@link Sniffer}
 * makes it, and no reader looks at the text in order to choose between two readings.
 *
 * @param layout null unless the file is a table
 * @param advice what to add to a fault in one of its lines, since the format could be another
 * @param warnings what was taken for granted
 */
public record Dialect(
    GraphFormat format,
    Charset encoding,
    @Nullable Layout layout,
    String advice,
    List<String> warnings) {

  /**
   * Where the rows of a table lie.
   *
   * @param delimiter a space stands for any run of spaces and tabs
   * @param margin the empty columns at the left
   * @param firstLine the line after any title, header and size
   */
  public record Grid(char delimiter, int margin, long firstLine) {
    /** Returns the rows of the whole text. They can be asked for once. */
    public Row open(Head head, int longestLine) throws IOException {
      int longest = head.isWhole() ? Math.min(longestLine, 2 * head.length() + 2) : longestLine;
      return open(TextScanner.ofDecoded(head.all(), head.name()), longest);
    }

    Row open(TextScanner text, int longestLine) throws IOException {
      while (text.line() < firstLine && !text.atEnd()) {
        text.nextLine();
      }
      return new Row(text, delimiter, margin, longestLine);
    }
  }

  /** What the rows of a table mean. */
  public sealed interface Layout {
    Grid grid();
  }

  /**
   * An edge in each row.
   *
   * @param headings those of the columns, or none
   * @param value the column whose zeros may mean that there is no edge, or -1
   * @param bipartite whether each of the two ends has its own numbers
   */
  public record EdgeRows(
      Grid grid,
      List<String> headings,
      int source,
      int target,
      int value,
      Width width,
      @Nullable Size size,
      boolean bipartite)
      implements Layout {
    /** Returns the number of a column, from 1, with its heading. */
    public String column(int index) {
      return Dialect.column(headings, index);
    }
  }

  /**
   * The cells that a row may have, not counting empty ones at its end.
   *
   * @param line the one that shows them
   * @param ragged whether rows may differ all the same
   * @param advice what to say of a row that differs
   */
  public record Width(int least, int most, long line, boolean ragged, String advice) {}

  /**
   * The size that an edge list declares.
   *
   * @param secondSide the further vertices of a bipartite graph
   * @param edges -1 if only the vertices are counted
   * @param numbers whether the vertices are numbered without gaps, from 0 or from 1. If not, the
   *     counts can only be checked.
   */
  public record Size(long line, long vertices, long secondSide, long edges, boolean numbers) {}

  /**
   * An adjacency matrix.
   *
   * @param headings the cells above its columns, if it has any
   */
  public record Matrix(Grid grid, int size, List<String> headings, boolean namesRows)
      implements Layout {}

  /** Vertices with their neighbours. */
  public record Lists(Grid grid, ListStyle style) implements Layout {}

  /** How the vertex {@code a} lists its neighbours {@code b} and {@code c}. */
  public enum ListStyle {
    /** {@code a b c} */
    PLAIN,
    /** {@code a: b, c} */
    COLONS,
    /** {@code a 2}, and a line for each. */
    DEGREES,
    /** {@code a kind b c} */
    SIF,
    /** {@code # a}, and a line for each. */
    LGL
  }

  private static final int MOST_NAMED = 8;

  /** Returns what users are told of it. */
  public String summary() {
    StringJoiner text = new StringJoiner("; ").add(title(format, encoding));
    if (layout instanceof Lists lists && lists.style().compareTo(ListStyle.SIF) >= 0) {
      text.add("in the manner of " + lists.style());
    } else if (layout instanceof EdgeRows rows) {
      text.add(
          "the ends are columns %s and %s"
              .formatted(rows.column(rows.source()), rows.column(rows.target())));
      unused(rows.headings(), rows.width().most(), List.of(rows.source(), rows.target()))
          .ifPresent(text::add);
    }
    return text.toString();
  }

  /** Returns the name of a format with its encoding, unless that is the usual one. */
  public static String title(Enum<?> format, Charset encoding) {
    return format + (encoding.equals(UTF_8) ? "" : " in " + encoding);
  }

  static String column(List<String> headings, int index) {
    boolean named = index < headings.size() && !headings.get(index).isEmpty();
    return (index + 1) + (named ? " " + TextScanner.quoted(headings.get(index)) : "");
  }

  static Optional<String> unused(List<String> headings, int width, List<Integer> used) {
    List<String> unused =
        IntStream.range(0, width)
            .filter(column -> !used.contains(column))
            .mapToObj(column -> column(headings, column))
            .toList();
    return unused.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "unused: "
                + String.join(", ", unused.subList(0, Math.min(unused.size(), MOST_NAMED)))
                + (unused.size() > MOST_NAMED
                    ? " and " + (unused.size() - MOST_NAMED) + " more"
                    : ""));
  }
}
