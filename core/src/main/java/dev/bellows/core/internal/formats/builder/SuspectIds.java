package dev.bellows.core.internal.formats.builder;

import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.VertexIds;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;

/** Warns of ids that are probably not meant as vertices of their own. */
public final class SuspectIds {

  private static final Set<String> MISSING =
      Set.of("NA", "N/A", "<NA>", "NaN", "nan", "None", "null", "NULL");

  private SuspectIds() {}

  public static void warnOf(VertexIds ids, Reading reading) {
    warnOf(ids, "a vertex", reading);
  }

  /** {@code one} is what an id stands for, with its article. */
  public static void warnOf(VertexIds ids, String one, Reading reading) {
    warnOfOddOnes(ids, one, reading);
    warnOfLookalikes(ids, one, reading);
  }

  /** Among whole numbers, {@code NaN} or {@code 1.0} is more likely a fault than a name. */
  private static void warnOfOddOnes(VertexIds ids, String one, Reading reading) {
    List<String> odd =
        IntStream.range(0, ids.size()).mapToObj(ids::get).filter(id -> !Cells.isWhole(id)).toList();
    int whole = ids.size() - odd.size();
    if (!odd.isEmpty()
        && whole > 0
        && (odd.size() < whole || odd.stream().allMatch(Cells::isNumber))) {
      reading.warn(
          "%s of the %s ids, such as %s, are not whole numbers; each is %s of its own"
              .formatted(odd.size(), ids.size(), TextScanner.quoted(odd.get(0)), one));
    } else {
      odd.stream()
          .filter(MISSING::contains)
          .findFirst()
          .ifPresent(
              id ->
                  reading.warn(
                      "the id %s looks like a missing value; it is %s, and the same wherever it stands"
                          .formatted(TextScanner.quoted(id), one)));
    }
  }

  /**
   * A capital, a no-break space or a combining accent splits a vertex in a way that is hard to see.
   */
  static void warnOfLookalikes(VertexIds ids, String one, Reading reading) {
    // Only a number is kept for each id, and only for an unusual spelling.
    Int2IntMap unusual = new Int2IntOpenHashMap();
    for (int v = 0; v < ids.size(); v++) {
      String usual = usualSpelling(ids.get(v));
      if (!usual.equals(ids.get(v))) {
        unusual.putIfAbsent(usual.hashCode(), v);
      }
    }
    for (int v = 0; v < ids.size() && !unusual.isEmpty(); v++) {
      String usual = usualSpelling(ids.get(v));
      int other = unusual.getOrDefault(usual.hashCode(), v);
      if (other != v && usualSpelling(ids.get(other)).equals(usual)) {
        reading.warn(
            ids.get(v).equalsIgnoreCase(ids.get(other))
                ? "ids such as %s and %s differ only in letter case; each spelling is %s of its own"
                    .formatted(
                        TextScanner.quoted(ids.get(v)), TextScanner.quoted(ids.get(other)), one)
                : "ids such as %s are spelled with different Unicode characters; each spelling is %s of its own"
                    .formatted(
                        TextScanner.quoted(Normalizer.normalize(ids.get(v), Normalizer.Form.NFKC)),
                        one));
        return;
      }
    }
  }

  private static String usualSpelling(String id) {
    return (id.chars().allMatch(c -> c < 0x80)
            ? id
            : Normalizer.normalize(id, Normalizer.Form.NFKC))
        .toLowerCase(Locale.ROOT);
  }
}
