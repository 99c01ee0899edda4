package dev.bellows.core.internal.formats;

import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.Table;
import dev.bellows.core.internal.formats.edgelist.EdgeListReader;
import dev.bellows.core.internal.formats.table.AdjacencyListReader;
import dev.bellows.core.internal.formats.table.MatrixShape;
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

  private static final Pattern JSON = Pattern.compile("\\s*+(\\{\\s*+[\"}]|\\[\\s*+[\"\\[{])");
  private static final Pattern GML =
      Pattern.compile(
          "(?im)\\A(\\s*+(#[^\\n]*+|(creator|version|comment)\\s++(\"[^\"]*+\"|\\S++))){0,50}+\\s*+graph\\s*+\\[");
  private static final Pattern UNREAD =
      Pattern.compile(
          "(?is)\\s*+(\\*(vertices|network)\\s|(strict\\s++)?(di)?graph\\b[^\\n,;]{0,80}?\\s*+\\{\\s)");

  /**
   * A METIS header starts with more vertices than one, and a matrix or an adjacency list mostly
   * does not.
   */
  private static final Pattern SMALL_START = Pattern.compile("[01](\\s.*)?|\\d++");

  static FormatGuess of(Head head, Reading reading) throws IOException {
    String start = head.start();
    if (XML.matcher(start).lookingAt()) {
      return surely(GraphFormat.GRAPHML);
    }
    if (MATRIX_MARKET.matcher(start).lookingAt()) {
      return surely(GraphFormat.MATRIX_MARKET);
    }
    if (JSON.matcher(start).lookingAt()) {
      return surely(GraphFormat.NODE_LINK);
    }
    if (GML.matcher(start).lookingAt()) {
      return surely(GraphFormat.GML);
    }
    if (UNREAD.matcher(start).lookingAt()) {
      throw reading.error(
          "looks like Pajek or DOT, which cannot be read; export it as GraphML, GML or an edge list");
    }
    if (Graph6Reader.isLikely(start)) {
      return surely(GraphFormat.GRAPH6);
    }
    if (!reading.options().columns().isEmpty()) {
      return surely(GraphFormat.EDGE_LIST);
    }
    if (AdjacencyListReader.isAnnounced(head, reading)) {
      return surely(GraphFormat.ADJACENCY_LIST);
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
        boolean mayBeMetis = !afterComment && NUMBERS.matcher(line).matches();
        GraphFormat ofTable =
            mayBeMetis && !SMALL_START.matcher(line).matches() ? null : ofTable(head, reading);
        if (ofTable != null) {
          return surely(ofTable);
        }
        return mayBeMetis ? MetisLikeness.judge(head, reading) : surely(GraphFormat.EDGE_LIST);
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

  /** Returns null for a table that is neither a matrix nor an adjacency list. */
  private static @Nullable GraphFormat ofTable(Head head, Reading reading) throws IOException {
    Table table = EdgeListReader.table(head, reading);
    if (table.style().comments().announceEdgeList()) {
      return null;
    }
    if (MatrixShape.of(table, false).isPresent()) {
      return GraphFormat.MATRIX;
    }
    return reading.options().headerRow().isEmpty()
            && AdjacencyListReader.isLikely(Table.untitled(head, reading.name(), table.style()))
        ? GraphFormat.ADJACENCY_LIST
        : null;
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
