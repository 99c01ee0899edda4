package dev.bellows.core.internal.trace;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.VertexIds;
import dev.bellows.core.io.WeightScale;
import it.unimi.dsi.fastutil.ints.IntHash;
import it.unimi.dsi.fastutil.ints.IntOpenCustomHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.regex.Pattern;

/** The stored form of a file's vertex ids and weight scale, in traces and in records. */
public final class TermsCodec {
  private static final int MAX_NUMBER_CHARS = 2 * WeightScale.MAX_DIGITS + 1;
  private static final Pattern PLAIN_NUMBER = Pattern.compile("\\d+(\\.\\d+)?");

  private TermsCodec() {}

  public static void write(GraphFile file, BinaryOutput out) throws IOException {
    writeBytes(file.scale().unit().toPlainString().getBytes(UTF_8), out);
    writeBytes(file.scale().roundingError().toPlainString().getBytes(UTF_8), out);
    writeBytes(file.ids().map(VertexIds::toText).orElse(new byte[0]), out);
  }

  /** Reads the terms of {@code graph}. Memory grows with what the stream holds. */
  public static GraphFile read(BinaryInput in, Graph graph) throws IOException {
    String unit = new String(readBytes(in, MAX_NUMBER_CHARS), UTF_8);
    String roundingError = new String(readBytes(in, MAX_NUMBER_CHARS), UTF_8);
    byte[] ids = readBytes(in, BinaryInput.MAX_COUNT);
    try {
      return GraphFile.of(
          graph,
          ids.length == 0 ? null : ids(ids, graph.vertexCount()),
          scale(unit, roundingError));
    } catch (BadInputException e) {
      throw BinaryInput.damaged(String.valueOf(e.getMessage()));
    }
  }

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

  private static void writeBytes(byte[] bytes, BinaryOutput out) throws IOException {
    out.unsigned(bytes.length);
    for (byte next : bytes) {
      out.unsigned(Byte.toUnsignedInt(next));
    }
  }

  private static byte[] readBytes(BinaryInput in, int max) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int left = in.upTo(max, "the length of a text"); left > 0; left--) {
      bytes.write(in.upTo(0xFF, "a byte of a text"));
    }
    return bytes.toByteArray();
  }
}
