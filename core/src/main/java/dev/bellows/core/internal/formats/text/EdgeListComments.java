package dev.bellows.core.internal.formats.text;

import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What the comments above an edge list say about it, in the manner of KONECT or SNAP.
 *
 * @param konectKind sym, asym, bip or, outside KONECT, empty
 * @param sizeLine the line that gives the counts, or 0
 * @param secondSide the number of vertices on the second side of a bipartite graph
 */
public record EdgeListComments(
    String konectKind, boolean snap, long sizeLine, long edges, long vertices, long secondSide) {
  private static final Pattern KONECT_KIND = Pattern.compile("%\\s*(sym|asym|bip)(\\s+[\\w-]+)?");
  private static final Pattern KONECT_SIZE =
      Pattern.compile("%\\s*(\\d{1,18})\\s+(\\d{1,18})(?:\\s+(\\d{1,18}))?");
  private static final Pattern SNAP_SIZE =
      Pattern.compile("(?i)#\\s*Nodes:\\s*(\\d{1,18}),?\\s+Edges:\\s*(\\d{1,18})(\\s.*)?");
  private static final Pattern SNAP_COLUMNS = Pattern.compile("(?i)#\\s*(From|Src)N(ode)?Id\\b.*");

  public static EdgeListComments of(Head head) throws IOException {
    TextScanner text = head.lines();
    String kind = "";
    boolean snap = false;
    for (; !text.atEnd() && !text.hasValue(); text.nextLine()) {
      String line = text.restOfLine().strip();
      Matcher banner = KONECT_KIND.matcher(line);
      Matcher size = (kind.isEmpty() ? SNAP_SIZE : KONECT_SIZE).matcher(line);
      if (banner.matches()) {
        kind = banner.group(1);
      } else if (size.matches() && kind.isEmpty()) {
        return new EdgeListComments("", true, text.line(), count(size, 2), count(size, 1), 0);
      } else if (size.matches()) {
        long second = count(size, size.group(3) == null ? 2 : 3);
        return new EdgeListComments(
            kind, false, text.line(), count(size, 1), count(size, 2), second);
      }
      snap |= SNAP_COLUMNS.matcher(line).matches();
    }
    return new EdgeListComments(kind, snap, 0, 0, 0, 0);
  }

  private static long count(Matcher match, int group) {
    return Long.parseLong(match.group(group));
  }

  public boolean announceEdgeList() {
    return snap || konect();
  }

  public boolean konect() {
    return !konectKind.isEmpty();
  }

  public boolean bipartite() {
    return konectKind.equals("bip");
  }

  public boolean giveSize() {
    return sizeLine > 0;
  }

  public long allVertices() {
    return bipartite() ? vertices + secondSide : Math.max(vertices, secondSide);
  }
}
