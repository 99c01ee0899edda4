package dev.bellows.core.internal.formats.sniff;

import dev.bellows.core.internal.formats.text.Head;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells a file of rows from a graph. It has the first look, so it takes only what makes no sense as
 * a graph, and leaves a hint for the rest.
 */
public final class RowSniffer {
  private static final Pattern LP_START =
      Pattern.compile("(?i)(\\s*+\\\\[^\\r\\n]*+){0,500}+\\s*+(max|min)(imi[sz]e|imum)?\\s");

  /** An edge list may start with a vertex called max. It has no sum, and no rows below a title. */
  private static final Pattern LP_BODY =
      Pattern.compile(
          "(?im)[+-][ \\t]*+([\\d.]++(e[-+]?\\d++)?[ \\t]*+)?[a-z_]\\S{0,255}+\\s++[+-]"
              + "|^[ \\t]*+(subject to|such that|s\\.t\\.|st\\.?)\\s[^<>=]{0,999}+[<>=]++\\s*+[-+]?\\d");

  private static final Pattern MPS_START =
      Pattern.compile("(?i)(\\s*+\\*[^\\r\\n]*+){0,500}+\\s*+(NAME|OBJSENSE|ROWS)\\s");
  private static final Pattern MPS_BODY =
      Pattern.compile("(?im)^[ \\t]*+ROWS(\\s*+\\*[^\\r\\n]*+){0,50}+\\s++[NLGE]\\s");
  private static final Pattern CATS_HEADER =
      Pattern.compile(
          "(?i)(dummy \\d++ )?(goods|bids) \\d++ (dummy \\d++ )?(?!\\2)(goods|bids) \\d");
  private static final Pattern HYPERGRAPH_HEADER =
      Pattern.compile("\\d{1,10}\\s++\\d{1,10}(\\s++[01]{1,2})?\\s*+([%#].*)?");

  /**
   * What a file is taken for.
   *
   * @param format null for a graph
   * @param hint what to add if reading it as a graph fails, or nothing
   * @param warns whether to give the hint even if that succeeds
   */
  public record Verdict(@Nullable RowFormat format, String hint, boolean warns) {
    static Verdict of(@Nullable RowFormat format) {
      return new Verdict(format, "", false);
    }
  }

  private RowSniffer() {}

  public static Verdict sniff(Head head, ReadOptions options) throws IOException {
    if (options.formatName().isPresent() || !options.columns().isEmpty()) {
      return Verdict.of(options.formatName().flatMap(RowFormat::named).orElse(null));
    }
    String start = head.start();
    List<String> lines = head.firstLines(3);
    if (LP_START.matcher(start).lookingAt()
        && (head.isCalled("lp") || LP_BODY.matcher(start).find())) {
      return Verdict.of(RowFormat.LP);
    } else if (MPS_START.matcher(start).lookingAt() && MPS_BODY.matcher(start).find()) {
      return Verdict.of(RowFormat.MPS);
    } else if (CATS_HEADER.matcher(String.join(" ", lines).replaceAll("\\s+", " ")).lookingAt()) {
      return Verdict.of(RowFormat.CATS);
    } else if (!lines.isEmpty() && HYPERGRAPH_HEADER.matcher(lines.get(0)).matches()) {
      return ofNumbers(head);
    }
    Optional<Table> table = SetsSniffer.headed(head, options);
    return table.isEmpty() ? Verdict.of(null) : SetsSniffer.judge(table.get());
  }

  /** The content of a hypergraph could always be that of a faulty graph, so its name must tell. */
  private static Verdict ofNumbers(Head head) throws IOException {
    boolean called = head.isCalled("hgr");
    if ((!called && !fitsHypergraph(head)) || MetisLikeness.isLikely(head)) {
      return Verdict.of(null);
    }
    return called
        ? Verdict.of(RowFormat.HMETIS)
        : new Verdict(null, "if it is a hypergraph, give --format hmetis", false);
  }

  private static boolean fitsHypergraph(Head head) throws IOException {
    TextScanner text = head.lines();
    text.skipToValue();
    long edges = text.requireLong("a count");
    long vertices = text.requireLong("a count");
    long fmt = text.hasValue() ? text.nextLong("fmt") : 0;
    long lines = 0;
    boolean wide = false;
    for (text.nextLine(); text.skipToValue(); text.nextLine(), lines++) {
      for (int i = 0; lines < edges && text.hasValue(); i++) {
        long value = text.nextCountOrNegative();
        wide |= i > 1 + fmt % 10;
        if (i >= fmt % 10 && (value < 1 || value > vertices)) {
          return false;
        }
      }
    }
    long promised = edges + (fmt >= 10 ? vertices : 0);
    return wide && (head.isWhole() ? lines == promised : lines <= promised);
  }
}
