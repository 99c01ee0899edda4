package dev.bellows.core.internal.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.io.VertexIds;
import dev.bellows.core.io.WeightScale;
import it.unimi.dsi.fastutil.ints.IntHash;
import it.unimi.dsi.fastutil.ints.IntOpenCustomHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.regex.Pattern;

/** Reads the vertex ids and the weight scale that a trace or a record holds, and distrusts them. */
public final class StoredTerms {
  public static final int MAX_NUMBER_CHARS = 2 * WeightScale.MAX_DIGITS + 1;
  private static final Pattern PLAIN_NUMBER = Pattern.compile("\\d+(\\.\\d+)?");

  private StoredTerms() {}

  /** Reads a scale from two decimal numbers without exponents. */
  public static WeightScale scale(String unit, String roundingError) throws BadInputException {
    try {
      return new WeightScale(number(unit, "weight unit"), number(roundingError, "rounding error"));
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
  }

  /** Reads one line for each of {@code vertices}, and refuses lines that cannot tell them apart. */
  public static VertexIds ids(byte[] text, int vertices) throws BadInputException {
    int lines = 0;
    for (byte next : text) {
      lines += next == '\n' ? 1 : 0;
    }
    if (lines != vertices || (text.length > 0 && text[text.length - 1] != '\n')) {
      throw new BadInputException(
          "the vertex ids must be one ended line for each of "
              + vertices
              + " vertices, not "
              + lines);
    }
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(text));
    } catch (CharacterCodingException e) {
      throw new BadInputException("the vertex ids are not UTF-8", e);
    }
    VertexIds ids = VertexIds.fromText(text);
    requireDistinct(ids);
    return ids;
  }

  /** Holds vertex numbers, since a string for each id would outweigh the graph. */
  private static void requireDistinct(VertexIds ids) throws BadInputException {
    IntHash.Strategy byId =
        new IntHash.Strategy() {
          @Override
          public int hashCode(int number) {
            return number == 0 ? 0 : ids.get(number - 1).hashCode();
          }

          @Override
          public boolean equals(int a, int b) {
            // The set takes 0 for an empty slot, so the numbers start from 1.
            return a == b || (a != 0 && b != 0 && ids.get(a - 1).equals(ids.get(b - 1)));
          }
        };
    IntSet seen = new IntOpenCustomHashSet(ids.size(), byId);
    for (int v = 0; v < ids.size(); v++) {
      if (!seen.add(v + 1)) {
        throw new BadInputException(
            "the id of vertex " + v + " (counted from 0) is that of an earlier one");
      }
    }
  }

  private static BigDecimal number(String text, String what) throws BadInputException {
    if (text.length() > MAX_NUMBER_CHARS || !PLAIN_NUMBER.matcher(text).matches()) {
      throw new BadInputException("the " + what + " is not a plain decimal number such as 0.01");
    }
    return new BigDecimal(text);
  }
}
