package dev.bellows.core.internal.formats;

import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFormat;
import java.io.IOException;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The format that the start of a file points to.
 *
 * @param mayBeEdgeList whether an error in a METIS file should offer the other reading
 */
record FormatGuess(GraphFormat format, boolean mayBeEdgeList) {
  private static final Pattern XML =
      Pattern.compile("\\s*+<([?!]|(\\w++:)?graphml|\\w++(\\s++[\\w:]++=|>\\s*+<))");
  private static final Pattern MATRIX_MARKET = Pattern.compile("(?i)\\s*+%%?\\s?MatrixMarket\\s");
  private static final Pattern DIMACS =
      Pattern.compile(
          "p\\s++((edges?|col|tw|td|ds)(\\s.*)?|[a-zA-Z]\\S*+(\\s++-?\\d++){2}.*)|e(\\s++\\d++){2}");
  private static final Pattern DIMACS_COMMENT = Pattern.compile("c(\\s.*)?|c[-=*]++");
  private static final Pattern NUMBERS =
      Pattern.compile("[-+]?\\d++(\\s++[-+]?\\d++){0,3}(\\s++[%#].*)?");
  private static final Pattern UNREAD =
      Pattern.compile(
          "(?is)\\s*+(\\*(vertices|network)\\s|(strict\\s++)?(di)?graph\\b[^\\n,;]{0,80}?\\s*+[\\[{]\\s|[\\[{]\\s*+[\"\\[{])");

  static FormatGuess of(Head head, Reading reading) throws IOException {
    String start = head.start();
    if (XML.matcher(start).lookingAt()) {
      return surely(GraphFormat.GRAPHML);
    }
    if (MATRIX_MARKET.matcher(start).lookingAt()) {
      return surely(GraphFormat.MATRIX_MARKET);
    }
    if (UNREAD.matcher(start).lookingAt()) {
      throw reading.error(
          "looks like Pajek, GML, DOT or JSON, which cannot be read; export it as GraphML or as an"
              + " edge list, or give --format edge-list if it is one");
    }
    do {
      FormatGuess guess = byFirstLines(head, reading);
      if (guess != null) {
        return guess;
      }
    } while (head.grow());
    return new FormatGuess(GraphFormat.METIS, !head.isWhole());
  }

  /** Returns null if the head is too short to tell. */
  private static @Nullable FormatGuess byFirstLines(Head head, Reading reading) throws IOException {
    TextScanner text = head.lines();
    boolean afterComment = false;
    while (text.skipToValue()) {
      String line = text.restOfLine().strip();
      text.nextLine();
      if (DIMACS.matcher(line).matches()) {
        // An edge list may have a vertex called e, but hardly at the start of every line.
        return surely(
            line.startsWith("p") || allEdgeLines(text)
                ? GraphFormat.DIMACS
                : GraphFormat.EDGE_LIST);
      }
      if (!DIMACS_COMMENT.matcher(line).matches()) {
        if (afterComment && line.startsWith("p") && !text.skipToValue()) {
          return surely(GraphFormat.DIMACS);
        }
        return !afterComment && NUMBERS.matcher(line).matches()
            ? MetisLikeness.judge(head, reading)
            : surely(GraphFormat.EDGE_LIST);
      }
      afterComment = true;
    }
    if (afterComment && head.isWhole()) {
      throw reading.error(
          "every line starts with 'c': this is a DIMACS file that ends before its 'p' line, or an"
              + " edge list, for which give --format edge-list");
    }
    return null;
  }

  private static boolean allEdgeLines(TextScanner text) throws IOException {
    for (; text.skipToValue(); text.nextLine()) {
      if (!text.nextWord().matches("[cenv]")) {
        return false;
      }
    }
    return true;
  }

  static FormatGuess surely(GraphFormat format) {
    return new FormatGuess(format, false);
  }
}
