package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.internal.formats.text.ForeignFormats;
import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFormat;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Tells from the start of a file how it is written. The options override what it finds. */
public final class Sniffer {
  private static final Pattern XML =
      Pattern.compile("\\s*+<([?!]|(\\w++:)?graphml|\\w++(\\s++[\\w:]++=|>\\s*+<))");
  private static final Pattern MATRIX_MARKET = Pattern.compile("(?i)\\s*+%%?\\s?MatrixMarket\\s");
  private static final Pattern JSON = Pattern.compile("\\s*+(\\{\\s*+[\"}]|\\[\\s*+[\"\\[{])");
  private static final Pattern GML =
      Pattern.compile(
          "(?im)\\A(\\s*+(#[^\\n]*+|(creator|version|comment)\\s++(\"[^\"]*+\"|\\S++))){0,50}+\\s*+graph\\s*+\\[");
  private static final List<Map.Entry<Pattern, GraphFormat>> SIGNATURES =
      List.of(
          Map.entry(XML, GraphFormat.GRAPHML),
          Map.entry(MATRIX_MARKET, GraphFormat.MATRIX_MARKET),
          Map.entry(JSON, GraphFormat.NODE_LINK),
          Map.entry(GML, GraphFormat.GML));
  private static final Pattern GRAPH6_HEADER = Pattern.compile("\\s*+>>(graph|sparse|digraph)6<<");
  private static final Pattern GRAPH6_LINE = Pattern.compile("\\s*+[:;&]?[?-~]*+\\s*+");
  private static final Pattern DIMACS =
      Pattern.compile(
          "p\\s++((edges?|col|tw|td|ds)(\\s.*)?|[a-zA-Z]\\S*+(\\s++-?\\d++){2}.*)|e(\\s++\\d++){2}");
  private static final Pattern DIMACS_COMMENT = Pattern.compile("c(\\s.*)?|c[-=*]++");
  private static final Pattern NUMBERS =
      Pattern.compile("[-+]?\\d++(\\s++[-+]?\\d++){0,3}(\\s++[%#].*)?");

  /** A METIS header has two numbers or more, and starts with more vertices than one. */
  private static final Pattern SMALL_START = Pattern.compile("[01](\\s.*)?|\\d++");

  private static final Pattern SIZE_LINE = Pattern.compile("(\\d++)(\\s++\\1\\s++\\d++)?");

  private static final Set<GraphFormat> EDGE_LISTS =
      Set.of(GraphFormat.EDGE_LIST, GraphFormat.CSV, GraphFormat.SNAP, GraphFormat.KONECT);

  private final Head head;
  private final ReadOptions options;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Table table;
  private boolean mayBeEdgeList;

  private Sniffer(Head head, ReadOptions options) {
    this.head = head;
    this.options = options;
  }

  /** Refuses a file that is in no format that is read, or that may be read in two ways. */
  public static Dialect sniff(Head head, ReadOptions options) throws IOException {
    return new Sniffer(head, options).dialect();
  }

  private Dialect dialect() throws IOException {
    GraphFormat format = options.format().isPresent() ? options.format().get() : format();
    Dialect.Layout layout = null;
    if (EDGE_LISTS.contains(format)) {
      Comments comments = Comments.of(head);
      layout = EdgeListSniffer.sniff(table(), comments, options, warnings);
      format =
          Objects.requireNonNullElse(
              comments.format(),
              table().delimiter == ' ' ? GraphFormat.EDGE_LIST : GraphFormat.CSV);
    } else if (format == GraphFormat.MATRIX) {
      Table rows = table();
      layout =
          MatrixShape.of(rows, false)
              .or(() -> MatrixShape.of(rows, true))
              .orElseThrow(
                  () -> head.error("is no square matrix of numbers, with or without labels"));
    } else if (format == GraphFormat.ADJACENCY_LIST) {
      layout = ListSniffer.sniff(head, options.delimiter().orElse(null));
    }
    if (layout != null && format != GraphFormat.ADJACENCY_LIST) {
      table().doubt().ifPresent(doubt -> warnings.add(0, doubt));
    }
    return new Dialect(
        format,
        head.encoding(),
        layout,
        mayBeEdgeList ? " (read as METIS; if it is an edge list, give --format edge-list)" : "",
        warnings);
  }

  private Table table() throws IOException {
    if (table == null) {
      table =
          new Table(
              head,
              options.delimiter().orElse(null),
              cells ->
                  !Headings.ends(cells).isEmpty() || (cells.size() > 2 && cells.get(0).isEmpty()));
    }
    return table;
  }

  private GraphFormat format() throws IOException {
    String start = head.start();
    for (Map.Entry<Pattern, GraphFormat> signature : SIGNATURES) {
      if (signature.getKey().matcher(start).lookingAt()) {
        return signature.getValue();
      }
    }
    if (isGraph6(start)) {
      return GraphFormat.GRAPH6;
    }
    Optional<String> foreign = ForeignFormats.refusal(start);
    if (foreign.isPresent()) {
      throw head.error(foreign.get());
    }
    if (!options.columns().isEmpty()) {
      return GraphFormat.EDGE_LIST;
    }
    GraphFormat format = ListSniffer.isAnnounced(head) ? GraphFormat.ADJACENCY_LIST : null;
    while (format == null) {
      format = byFirstLines();
      if (format == null && !head.grow()) {
        mayBeEdgeList = !head.isWhole();
        return GraphFormat.METIS;
      }
    }
    return format;
  }

  /**
   * Returns whether a text has the header of graph6 or sparse6, or only lines of their characters.
   * No other format has one word on each line.
   */
  public static boolean isGraph6(String start) {
    if (start.isBlank() || !start.lines().allMatch(GRAPH6_LINE.asMatchPredicate())) {
      return GRAPH6_HEADER.matcher(start).lookingAt();
    }
    String first = start.strip().lines().findFirst().orElseThrow();
    int vertices = first.charAt(0) - '?';
    return !first.matches("[a-zA-Z]{1,12}")
        || first.length() == 1 + (vertices * (vertices - 1) / 2 + 5) / 6;
  }

  /** Returns null if the head is too short to tell. */
  private @Nullable GraphFormat byFirstLines() throws IOException {
    TextScanner text = head.lines();
    boolean afterComment = false;
    while (text.skipToValue()) {
      String line = text.restOfLine().strip();
      text.nextLine();
      if (DIMACS.matcher(line).matches()) {
        // An edge list may have a vertex called e, but hardly at the start of every line.
        return line.startsWith("p") || allEdgeLines(text) ? dimacs(line) : GraphFormat.EDGE_LIST;
      }
      if (!DIMACS_COMMENT.matcher(line).matches()) {
        return afterComment && line.startsWith("p") && !text.skipToValue()
            ? GraphFormat.DIMACS
            : ofTable(line, !afterComment && NUMBERS.matcher(line).matches());
      }
      afterComment = true;
    }
    if (afterComment && head.isWhole()) {
      throw head.error(
          "every line starts with 'c': this is a DIMACS file that ends before its 'p' line, or an edge list, for which give --format edge-list");
    }
    return null;
  }

  private static GraphFormat dimacs(String line) {
    return line.matches("p\\s++(tw|td|ds)\\b.*") ? GraphFormat.PACE : GraphFormat.DIMACS;
  }

  private static boolean allEdgeLines(TextScanner text) throws IOException {
    for (; text.skipToValue(); text.nextLine()) {
      if (!text.nextWord().matches("[cenv]")) {
        return false;
      }
    }
    return true;
  }

  private @Nullable GraphFormat ofTable(String firstLine, boolean mayBeMetis) throws IOException {
    boolean announced = Comments.of(head).announceEdgeList();
    boolean noHeader = !mayBeMetis || SMALL_START.matcher(firstLine).matches();
    if (!announced && noHeader && MatrixShape.of(table(), false).isPresent()) {
      return GraphFormat.MATRIX;
    }
    if (!announced
        && noHeader
        && options.headerRow().isEmpty()
        && ListSniffer.isLikely(new Table(head, table().delimiter, null))) {
      return GraphFormat.ADJACENCY_LIST;
    }
    if (mayBeMetis
        && SIZE_LINE.matcher(firstLine).matches()
        && !table().rows().isEmpty()
        && new FirstRow(table()).sizeRows() > 0) {
      return GraphFormat.EDGE_LIST;
    }
    MetisLikeness.Verdict verdict =
        mayBeMetis
            ? MetisLikeness.judge(head, announced, options.headerRow().isPresent())
            : MetisLikeness.Verdict.EDGE_LIST;
    mayBeEdgeList = verdict == MetisLikeness.Verdict.PROBABLY_METIS;
    return verdict == null
        ? null
        : verdict == MetisLikeness.Verdict.EDGE_LIST ? GraphFormat.EDGE_LIST : GraphFormat.METIS;
  }
}
