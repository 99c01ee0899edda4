package dev.bellows.core.internal.formats.edgelist;

import dev.bellows.core.internal.formats.builder.Reading;
import dev.bellows.core.internal.formats.builder.Row;
import dev.bellows.core.internal.formats.builder.VertexLabels;
import dev.bellows.core.internal.formats.text.TextLines;
import dev.bellows.core.io.VertexIds;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Warns of ids in an edge list that are probably not meant as vertices of their own. */
final class SuspectIds {
  private SuspectIds() {}

  static void warnOf(VertexIds ids, Reading reading) {
    warnOfOddOnes(ids, reading);
    warnOfLookalikes(ids, reading);
  }

  /** Among whole numbers, {@code NaN} or {@code 1.0} is more likely a fault than a name. */
  private static void warnOfOddOnes(VertexIds ids, Reading reading) {
    List<String> odd =
        IntStream.range(0, ids.size())
            .mapToObj(ids::get)
            .filter(id -> !VertexLabels.isWhole(id))
            .toList();
    int whole = ids.size() - odd.size();
    if (!odd.isEmpty()
        && whole > 0
        && (odd.size() < whole || odd.stream().allMatch(Row::isNumber))) {
      reading.warn(
          "%s of the %s ids, such as %s, are not whole numbers; each is a vertex of its own"
              .formatted(odd.size(), ids.size(), TextLines.quoted(odd.get(0))));
    }
  }

  /** A no-break space or a combining accent splits a vertex in a way that no editor shows. */
  private static void warnOfLookalikes(VertexIds ids, Reading reading) {
    // Only unusual spellings are kept, so ordinary ids cost no memory.
    Map<String, Integer> unusual = new HashMap<>();
    for (int v = 0; v < ids.size(); v++) {
      String usual = usualSpelling(ids.get(v));
      if (!usual.equals(ids.get(v))) {
        unusual.putIfAbsent(usual, v);
      }
    }
    for (int v = 0; v < ids.size() && !unusual.isEmpty(); v++) {
      String usual = usualSpelling(ids.get(v));
      if (unusual.getOrDefault(usual, v) != v) {
        reading.warn(
            "ids such as %s are spelled with different Unicode characters; each spelling is a vertex of its own"
                .formatted(TextLines.quoted(usual)));
        return;
      }
    }
  }

  private static String usualSpelling(String id) {
    return id.chars().allMatch(c -> c < 0x80) ? id : Normalizer.normalize(id, Normalizer.Form.NFKC);
  }
}
