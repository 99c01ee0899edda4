package dev.bellows.core.internal.formats.sniff;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFormat;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the comments above a table say of it.
 *
 * @param format KONECT or SNAP, if they are in that manner
 * @param last the last of them without its mark, which may be a header
 */
record Comments(
    @Nullable GraphFormat format,
    boolean bipartite,
    Dialect.@Nullable Size size,
    String last,
    long lastLine) {
  private static final Pattern KONECT_KIND = Pattern.compile("%\\s*(sym|asym|bip)(\\s+[\\w-]+)?");
  private static final Pattern KONECT_SIZE =
      Pattern.compile("%\\s*(\\d{1,18})\\s+(\\d{1,18})(?:\\s+(\\d{1,18}))?");
  private static final Pattern SNAP_SIZE =
      Pattern.compile("(?i)#\\s*Nodes:\\s*(\\d{1,18}),?\\s+Edges:\\s*(\\d{1,18})(\\s.*)?");
  private static final Pattern SNAP_COLUMNS = Pattern.compile("(?i)#\\s*(From|Src)N(ode)?Id\\b.*");

  static Comments of(Head head) throws IOException {
    GraphFormat format = null;
    boolean bipartite = false;
    Dialect.Size size = null;
    String last = "";
    long lastLine = 0;
    for (TextScanner text = head.lines(); !text.atEnd() && !text.hasValue(); text.nextLine()) {
      String line = text.restOfLine().strip();
      boolean konect = format == GraphFormat.KONECT;
      Matcher counts = (konect ? KONECT_SIZE : SNAP_SIZE).matcher(line);
      if (size == null && KONECT_KIND.matcher(line).matches()) {
        format = GraphFormat.KONECT;
        bipartite = line.matches("%\\s*bip.*");
      } else if (size == null && counts.matches() && konect) {
        long first = count(counts, 2);
        long second = counts.group(3) == null ? first : count(counts, 3);
        size =
            new Dialect.Size(
                text.line(),
                bipartite ? first : Math.max(first, second),
                bipartite ? second : 0,
                count(counts, 1),
                true);
      } else if (size == null && counts.matches()) {
        format = GraphFormat.SNAP;
        size = new Dialect.Size(text.line(), count(counts, 1), 0, count(counts, 2), false);
      } else if (!line.isEmpty()) {
        format = format == null && SNAP_COLUMNS.matcher(line).matches() ? GraphFormat.SNAP : format;
        last = new String(line.replaceFirst("^[#%]++", "").getBytes(ISO_8859_1), UTF_8);
        lastLine = text.line();
      }
    }
    return new Comments(format, bipartite, size, last, lastLine);
  }

  private static long count(Matcher match, int group) {
    return Long.parseLong(match.group(group));
  }

  boolean announceEdgeList() {
    return format != null;
  }
}
