package dev.bellows.core.internal.formats.solution;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.SolutionFormat;
import java.io.IOException;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Reads a set of vertices. It follows both formats at once, and picks one at the end. */
public final class SolutionReader {
  private final TextScanner text;
  private final int vertices;
  private final BitSet asBits = new BitSet();
  private final BitSet asIds = new BitSet();
  private @Nullable BadInputException notBits;
  private @Nullable BadInputException notIds;
  private long values;
  private boolean hasZero;

  private SolutionReader(TextScanner text, int vertices) {
    this.text = text;
    this.vertices = vertices;
  }

  /** Reads a subset of so many vertices; a null format is told from the content. */
  public static BitSet read(TextScanner text, int vertices, @Nullable SolutionFormat format)
      throws IOException {
    SolutionReader reader = new SolutionReader(text, vertices);
    while (text.skipToValue()) {
      long value = text.nextLong("the value");
      reader.takeAsBit(value);
      reader.takeAsId(value);
    }
    return (format == null ? reader.likelyFormat() : format) == SolutionFormat.BITS
        ? reader.bits()
        : reader.ids();
  }

  private void takeAsBit(long value) {
    hasZero |= value == 0;
    if (value == 1 && values < vertices) {
      asBits.set((int) values);
    } else if (value != 0 && value != 1 && notBits == null) {
      notBits = text.error("the value " + value + " is neither 0 nor 1");
    }
    values++;
  }

  private void takeAsId(long id) {
    if (notIds != null) {
      return;
    }
    if (id < 1 || id > vertices) {
      notIds = text.error("vertex " + id + " is out of range: ids run from 1 to " + vertices);
    } else if (asIds.get((int) id - 1)) {
      notIds = text.error("vertex " + id + " is listed twice");
    } else {
      asIds.set((int) id - 1);
    }
  }

  private SolutionFormat likelyFormat() {
    boolean damagedBits = hasZero && values == vertices;
    return notBits == null || damagedBits ? SolutionFormat.BITS : SolutionFormat.IDS;
  }

  private BitSet bits() throws BadInputException {
    if (notBits != null) {
      throw notBits;
    }
    if (values != vertices) {
      throw new BadInputException(
          text.aboutFile(
              "has %s values of 0 or 1, but the graph has %s vertices%s"
                  .formatted(
                      values,
                      vertices,
                      notIds == null ? "; if it lists ids, give its format as 'ids'" : "")));
    }
    return asBits;
  }

  private BitSet ids() throws BadInputException {
    if (notIds != null) {
      throw notIds;
    }
    return asIds;
  }
}
