package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.internal.formats.sniff.Dialect.ListStyle;
import dev.bellows.core.internal.formats.sniff.Table.Line;
import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Head;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Knows the ways in which vertices are listed with their neighbours. */
final class ListSniffer {
  private static final Pattern NETWORKX = Pattern.compile("#[^\\n]*+\\n# GMT [^\\n]*+\\n#");
  private static final Pattern COLON_LINE = Pattern.compile("[^\\s:,]++ ?:(\\s.*)?");
  private static final Pattern LGL_VERTEX = Pattern.compile("# (\\S++)\\s*+");

  private ListSniffer() {}

  /** Returns whether the name, the comments or the colons of a file say that it is such a list. */
  static boolean isAnnounced(Head head) throws IOException {
    return head.isCalled("adj(list)?|sif")
        || isLgl(head)
        || NETWORKX.matcher(head.start()).lookingAt()
        || hasColons(head);
  }

  private static boolean isLgl(Head head) {
    return head.start().startsWith("# ") && (head.isCalled("lgl") || isLgl(head.start()));
  }

  /**
   * Comments of one word can also part an edge list, but then name no vertex or come above pairs.
   */
  private static boolean isLgl(String start) {
    List<String> lines =
        start.lines().filter(line -> !line.isBlank()).limit(Table.SAMPLE_LINES).toList();
    List<String> vertices =
        lines.stream()
            .map(LGL_VERTEX::matcher)
            .filter(Matcher::matches)
            .map(line -> line.group(1))
            .toList();
    List<String[]> rows =
        lines.stream()
            .filter(line -> !LGL_VERTEX.matcher(line).matches())
            .map(line -> line.strip().split("\\s+", -1))
            .toList();
    return LGL_VERTEX.matcher(lines.get(0)).matches()
        && vertices.size() > 1
        && !rows.isEmpty()
        && rows.stream()
            .allMatch(
                row ->
                    !row[0].matches("#.*|.*[,;|].*")
                        && (row.length == 1 || (row.length == 2 && Cells.isNumber(row[1]))))
        && (rows.stream().allMatch(row -> row.length == 1)
            || rows.stream().anyMatch(row -> row.length == 2 && Cells.isFraction(row[1]))
            || (rows.stream().noneMatch(row -> Cells.isNumber(row[0]))
                && rows.stream().anyMatch(row -> vertices.contains(row[0]))));
  }

  private static boolean hasColons(Head head) throws IOException {
    List<String> lines = head.firstLines(Table.SAMPLE_LINES);
    return lines.size() > 1 && lines.stream().allMatch(COLON_LINE.asMatchPredicate());
  }

  /** Returns whether the rows of a table make a better adjacency list than an edge list. */
  static boolean isLikely(Table table) {
    List<Line> rows = table.rows();
    List<String> firsts = Table.column(rows, 0);
    if (hasDegrees(table)) {
      return true;
    }
    if (rows.size() < 3
        || !Table.areDistinct(firsts)
        || rows.stream().allMatch(line -> line.size() <= 2)) {
      return false;
    }
    Map<String, List<String>> lists = new HashMap<>();
    rows.forEach(line -> lists.put(line.cell(0), line.cells().subList(1, line.size())));
    List<Boolean> mutual = new ArrayList<>();
    lists.forEach(
        (vertex, neighbors) ->
            neighbors.stream()
                .filter(lists::containsKey)
                .forEach(
                    other ->
                        mutual.add(
                            !other.equals(vertex)
                                && lists.getOrDefault(other, List.of()).contains(vertex))));
    boolean closed = lists.values().stream().flatMap(List::stream).allMatch(lists::containsKey);
    return (closed || !table.isWhole())
        && (rows.stream().map(Line::size).distinct().count() > 2
            ? !mutual.isEmpty() || Table.countUp(firsts)
            : mutual.size() >= 2 * rows.size() - 2 && !mutual.contains(false));
  }

  private static boolean hasDegrees(Table table) {
    return table.rows().stream()
        .anyMatch(
            line ->
                line.size() == 2
                    && line.cell(1).matches("\\{(}|'.*)")
                    && !line.cell(0).endsWith(":"));
  }

  static Dialect.Lists sniff(Head head, @Nullable Character given) throws IOException {
    boolean sif = head.isCalled("sif");
    if (sif || isLgl(head)) {
      // In SIF, one tab makes spaces part of the names.

      char delimiter = given != null ? given : sif && head.start().contains("\t") ? '\t' : ' ';
      return new Dialect.Lists(
          new Dialect.Grid(delimiter, 0, 0), sif ? ListStyle.SIF : ListStyle.LGL);
    }
    boolean colons = hasColons(head);
    Table table = new Table(head, given == null && colons ? Character.valueOf(' ') : given, null);
    return new Dialect.Lists(
        table.grid(0),
        colons ? ListStyle.COLONS : hasDegrees(table) ? ListStyle.DEGREES : ListStyle.PLAIN);
  }
}
