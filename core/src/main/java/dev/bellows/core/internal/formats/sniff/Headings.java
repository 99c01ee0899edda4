package dev.bellows.core.internal.formats.sniff;

import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** What the headings of an edge list say of its columns. */
final class Headings {
  private static final String END = "(node|vertex)?(id|name|label|index)?";
  private static final Pattern SOURCE = end("source|src|from|origin", "start", "1|a|u");
  private static final Pattern TARGET = end("target|tgt|dst|dest|destination|to", "end", "2|b|v");

  /** Neo4j and Gremlin mark their own columns, and may name a space of ids after them. */
  private static final Pattern MARKS = Pattern.compile("\\(.*\\)$|[-_. :~]");

  private static final Pattern INDEX =
      Pattern.compile(
          "(?i)[~_:]?((row|edge|line|su|uu)[ _]?)?(id|index|idx|no\\.?|nr\\.?|num|number|name|key)|rows?|edges?|x|unnamed: 0|\\.\\.\\.1");
  private static final Pattern ATTRIBUTE =
      Pattern.compile(
          "(?i)|unnamed: \\d+|(edge[ _]?)?(weight|cost|price|distance|length|time|date|timestamp|type|kind|note|value|count|year|score|capacity)s?");
  private static final Pattern VALUE =
      Pattern.compile("(?i)(edge[ _]?)?(weight|value|count|freq|adjacent|connected|conflict)s?");
  private static final Pattern TWIN_MARK =
      Pattern.compile(
          "(?i)^(first|second|left|right)[ _]?|([ _.]?[012]|(^|[ _.])(a|b|i|j|u|v|x|y|left|right))$");

  private Headings() {}

  /** A start and an end by themselves may as well be those of an interval. */
  private static Pattern end(String words, String neo4j, String marks) {
    return Pattern.compile(
        "(%s)%s|%s(node|vertex)?(id)|%3$s(node|vertex)|(node|vertex|i?id)(id)?(%s)"
            .formatted(words, END, neo4j, marks));
  }

  /** Returns the two columns that are called source and target, in whatever words, or none. */
  static List<Integer> ends(List<String> headings) {
    List<String> plain =
        headings.stream()
            .map(cell -> MARKS.matcher(cell.toLowerCase(Locale.ROOT)).replaceAll(""))
            .toList();
    List<Integer> ends =
        List.of(find(plain, SOURCE.asMatchPredicate()), find(plain, TARGET.asMatchPredicate()));
    return ends.contains(-1) ? List.of() : ends;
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
