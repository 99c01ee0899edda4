package dev.bellows.core.internal.formats.sniff;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the headings of an edge list say of its columns. */
final class Headings {
  private static final String END = "(node|vertex)?(id|name|label|index)?";

  /**
   * What the two ends are called, the surest first. A start and an end by themselves may as well be
   * those of an interval.
   */
  private static final List<List<Pattern>> ENDS =
      List.of(
          pair(
              "(source|src|from|origin)" + END + "|(node|vertex|id)(id)?[1au]",
              "(target|tgt|dst|dest|destination|to)" + END + "|(node|vertex|id)(id)?[2bv]"),
          pair("start(node|vertex|id)++|outv|iid1", "end(node|vertex|id)++|inv|iid2"),
          pair("head", "tail"),
          pair("subject", "object"));

  /** Neo4j and Gremlin mark their own columns, and may name a space of ids after them. */
  private static final Pattern MARKS = Pattern.compile("\\(.*\\)$|[-_. :~]");

  private static final Pattern INDEX =
      Pattern.compile(
          "(?i)[~_:]?((row|edge|line|su|uu)[ _]?)?(id|index|idx|no\\.?|nr\\.?|num|number|name|key)|rows?|edges?|x|unnamed: 0|\\.\\.\\.1");
  private static final Pattern ATTRIBUTE =
      Pattern.compile(
          "(?i)|unnamed: \\d+|(edge[ _]?)?(weight|cost|price|distance|length|time|date|timestamp|type|kind|relation|note|value|count|year|score|capacity)s?");
  private static final Pattern VALUE =
      Pattern.compile("(?i)(edge[ _]?)?(weight|value|count|freq|adjacent|connected|conflict)s?");
  private static final Pattern TWIN_MARK =
      Pattern.compile(
          "(?i)^(first|second|left|right)[ _]?|([ _.]?[012]|(^|[ _.])(a|b|i|j|u|v|x|y|left|right))$");

  private Headings() {}

  private static List<Pattern> pair(String source, String target) {
    return List.of(Pattern.compile(source), Pattern.compile(target));
  }

  /** Returns the two columns that are called source and target, in whatever words, or none. */
  static List<Integer> ends(List<String> headings) {
    List<String> plain =
        headings.stream()
            .map(cell -> MARKS.matcher(cell.toLowerCase(Locale.ROOT)).replaceAll(""))
            .toList();
    return ENDS.stream()
        .map(pair -> pair.stream().map(end -> find(plain, end.asMatchPredicate())).toList())
        .filter(ends -> !ends.contains(-1))
        .findFirst()
        .orElse(List.of());
  }

  /** Returns whether a heading is one of three or more that only a number tells apart. */
  static boolean isInSeries(String heading, List<String> all) {
    String stem = heading.replaceFirst("\\d++$", "");
    return !stem.equals(heading)
        && all.stream().filter(other -> other.matches(Pattern.quote(stem) + "\\d++")).count() > 2;
  }

  static int find(List<String> cells, Predicate<String> test) {
    return IntStream.range(0, cells.size())
        .filter(i -> test.test(cells.get(i)))
        .findFirst()
        .orElse(-1);
  }

  static boolean isIndex(String heading) {
    return INDEX.matcher(heading).matches();
  }

  /** Returns whether a column is surely no end. */
  static boolean isAttribute(String heading) {
    return ATTRIBUTE.matcher(heading).matches();
  }

  /** Returns whether a 0 below it may mean that there is no edge. */
  static boolean isValue(String heading) {
    return VALUE.matcher(heading).matches();
  }

  /** Returns whether two headings are the same but for a mark such as 1 and 2, or a and b. */
  static boolean areTwins(String one, String other) {
    return !one.equals(other)
        && TWIN_MARK.matcher(one).find()
        && TWIN_MARK.matcher(other).find()
        && TWIN_MARK.matcher(one).replaceAll("").equals(TWIN_MARK.matcher(other).replaceAll(""));
  }
}
