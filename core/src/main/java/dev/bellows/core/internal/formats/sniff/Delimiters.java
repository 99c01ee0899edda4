package dev.bellows.core.internal.formats.sniff;

import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Tells from its first lines what separates the cells of a table. */
final class Delimiters {
  private static final Pattern BRACKETED =
      Pattern.compile("\\([^()\\t;|]*+\\)|\\[[^\\[\\]\\t;|]*+]|(?<!\\s)\\{[^{}\\t;|]*+}");

  /** Two ends before a weight with a decimal comma, or two ends such as 0,1 and 1,1. */
  private static final Pattern SPACED_WITH_COMMAS =
      Pattern.compile(
          "[^\\s,;]++\\s++[^\\s,;]++\\s++[-+]?\\d++,\\d++|-?\\d++(,-?\\d++)++\\s++-?\\d++(,-?\\d++)++(\\s[^,]*+)?");

  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
  private static final Pattern REMARK = Pattern.compile("\\s[#%]\\s.*|\\s\\{.*");
  private static final Pattern SPACED_NUMBERS = Pattern.compile("\\d++[ \\t]++\\d++([ \\t].*)?");
  private static final Pattern COMMA_NUMBERS = Pattern.compile("\\d++,\\d++,.*");

  /** Tabs that align columns or follow another delimiter, or numbers with only spaces between. */
  private static final Pattern LOOSE_TABS =
      Pattern.compile(
          "[^\\t]*+\\t\\t.*|[^\\t]*[,;]\\t.*|\\d++ ++\\d++\\s.*|[^\\t]*+\\t\\d++ ++[-\\d.]++");

  private Delimiters() {}

  /** A space stands for any run of spaces and tabs. */
  static char of(List<String> sample) {
    List<String> lines =
        sample.stream()
            .map(line -> QUOTED.matcher(line).replaceAll("q"))
            .map(Delimiters::withoutBrackets)
            .map(line -> REMARK.matcher(line).replaceFirst("").strip())
            .toList();
    if (lines.isEmpty()) {
      return ' ';
    }
    if (belowTitle(lines, line -> line.contains("\t") && !LOOSE_TABS.matcher(line).matches())) {
      return '\t';
    }
    String last = lines.get(lines.size() - 1);
    if (SPACED_NUMBERS.matcher(last).matches()
        || (belowTitle(lines, line -> SPACED_WITH_COMMAS.matcher(line).matches())
            && hasSharedEnd(lines))) {
      return ' ';
    }
    // A semicolon goes first, since files that use it have commas in their numbers.
    for (char candidate : (COMMA_NUMBERS.matcher(last).matches() ? ",;|" : ";,|").toCharArray()) {
      Predicate<String> hasIt = line -> line.indexOf(candidate) >= 0;
      if ((hasIt.test(lines.get(0)) && 2 * lines.stream().filter(hasIt).count() >= lines.size())
          || belowTitle(lines, hasIt)) {
        return candidate;
      }
    }
    return ' ';
  }

  /** Returns whether all lines pass a test, but for a few words above them. */
  private static boolean belowTitle(List<String> lines, Predicate<String> test) {
    int title = (int) lines.stream().takeWhile(test.negate()).count();
    return (title == 0
            || (title <= Table.MAX_TITLE_LINES
                && lines.size() >= title + 2
                && lines.stream()
                    .limit(title)
                    .noneMatch(line -> SPACED_NUMBERS.matcher(line).matches())))
        && lines.stream().skip(title).allMatch(test);
  }

  /** Leaves the attributes that NetworkX writes, which are a remark. */
  private static String withoutBrackets(String line) {
    String plain = line;
    for (int depth = 0; depth < 4; depth++) {
      plain = BRACKETED.matcher(plain).replaceAll("b");
    }
    return plain;
  }

  /** Otherwise a line such as "New York 1,5" may as well be two cells. */
  private static boolean hasSharedEnd(List<String> lines) {
    List<String[]> words =
        lines.stream().map(line -> line.split("\\s+", -1)).filter(line -> line.length > 1).toList();
    Set<String> firsts = words.stream().map(line -> line[0]).collect(Collectors.toSet());
    return words.stream().anyMatch(line -> firsts.contains(line[1]) || line[1].contains(","));
  }
}
