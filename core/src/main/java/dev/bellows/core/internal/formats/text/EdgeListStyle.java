package dev.bellows.core.internal.formats.text;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How an edge list is written, as its first lines show.
 *
 * @param delimiter what stands between cells; a space means any run of spaces and tabs
 * @param namesDelimiter whether the first line is Excel's {@code sep=;}
 */
public record EdgeListStyle(char delimiter, boolean namesDelimiter, EdgeListComments comments) {
  private static final int SAMPLE_LINES = 50;
  private static final Pattern SEP = Pattern.compile("(?i)\"?sep=(\\p{Punct}|\\t)\"?[,; ]*");
  private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
  private static final Pattern REMARK = Pattern.compile("\\s[#%]\\s.*|\\s\\{.*");
  private static final Pattern SPACED_NUMBERS = Pattern.compile("\\d++[ \\t]++\\d++([ \\t].*)?");
  private static final Pattern COMMA_NUMBERS = Pattern.compile("\\d++,\\d++,.*");

  /** Tabs that align columns or follow another delimiter, or numbers with only spaces between. */
  private static final Pattern LOOSE_TABS =
      Pattern.compile(
          "[^\\t]*+\\t\\t.*|[^\\t]*[,;]\\t.*|\\d++ ++\\d++\\s.*|[^\\t]*+\\t\\d++ ++[-\\d.]++");

  public static EdgeListStyle of(Head head) throws IOException {
    List<String> lines = sample(head);
    while (lines.size() < 2 && head.grow()) {
      lines = sample(head);
    }
    EdgeListComments comments = EdgeListComments.of(head);
    Matcher sep = SEP.matcher(lines.isEmpty() ? "" : lines.get(0));
    return sep.matches()
        ? new EdgeListStyle(sep.group(1).charAt(0), true, comments)
        : new EdgeListStyle(delimiter(lines), false, comments);
  }

  private static List<String> sample(Head head) throws IOException {
    TextScanner text = head.lines();
    List<String> lines = new ArrayList<>();
    for (; lines.size() < SAMPLE_LINES && text.skipToValue(); text.nextLine()) {
      lines.add(text.restOfLine());
    }
    return lines;
  }

  private static char delimiter(List<String> sample) {
    List<String> lines =
        sample.stream()
            .map(line -> QUOTED.matcher(line).replaceAll("q"))
            .map(line -> REMARK.matcher(line).replaceFirst("").strip())
            .toList();
    if (lines.isEmpty()) {
      return ' ';
    }
    if (lines.stream()
        .allMatch(line -> line.contains("\t") && !LOOSE_TABS.matcher(line).matches())) {
      return '\t';
    }
    String last = lines.get(lines.size() - 1);
    if (SPACED_NUMBERS.matcher(last).matches()) {
      return ' ';
    }
    // A semicolon goes first, since files that use it have commas in their numbers.
    for (char candidate : (COMMA_NUMBERS.matcher(last).matches() ? ",;|" : ";,|").toCharArray()) {
      if (lines.get(0).indexOf(candidate) >= 0
          && 2 * lines.stream().filter(line -> line.indexOf(candidate) >= 0).count()
              >= lines.size()) {
        return candidate;
      }
    }
    return ' ';
  }
}
