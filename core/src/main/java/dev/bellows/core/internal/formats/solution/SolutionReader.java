package dev.bellows.core.internal.formats.solution;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.NameTable;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SolutionFormat;
import java.io.IOException;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a set of vertices. It follows both formats at once, and picks one at the end. */
public final class SolutionReader {
  private static final int MAX_LINE_BYTES = 1 << 20;
  private static final List<String> BITS = List.of("0", "1");

  private final TextScanner text;
  private final int vertices;
  private final BitSet asBits = new BitSet();
  private final BitSet asIds = new BitSet();
  private @Nullable BadInputException notBits;
  private @Nullable BadInputException notIds;
  private long values;

  private SolutionReader(TextScanner text, int vertices) {
    this.text = text;
    this.vertices = vertices;
  }

  /** Reads a subset of the graph's vertices; a null format is told from the content. */
  public static BitSet read(TextScanner text, GraphFile graph, @Nullable SolutionFormat format)
      throws IOException {
    SolutionReader reader = new SolutionReader(text, graph.graph().vertexCount());
    boolean named = graph.ids().isPresent();
    boolean likeBits =
        named
            ? reader.readNames(NameTable.of(graph.ids().get()), format == null)
            : reader.readNumbers();
    return (format == null ? likeBits : format == SolutionFormat.BITS)
        ? reader.bits(named)
        : reader.ids();
  }

  /** Returns whether they look like bits. */
  private boolean readNumbers() throws IOException {
    boolean hasZero = false;
    while (text.skipToValue()) {
      long value = text.nextLong("the value");
      hasZero |= value == 0;
      if (!takeAsBit(value) && notBits == null) {
        notBits = text.error("the value " + value + " is neither 0 nor 1");
      }
      if (notIds == null && (value < 1 || value > vertices)) {
        notIds = text.error("vertex " + value + " is out of range: ids run from 1 to " + vertices);
      } else if (notIds == null && !takeAsId((int) value - 1)) {
        notIds = text.error("vertex " + value + " is listed twice");
      }
    }
    boolean damagedBits = hasZero && values == vertices;
    return notBits == null || damagedBits;
  }

  /** Returns whether they look like bits. */
  private boolean readNames(NameTable ids, boolean mustTell) throws IOException {
    for (byte[] line = new byte[MAX_LINE_BYTES + 1]; !text.atEnd(); text.nextLine()) {
      for (String value : valuesOf(new String(line, 0, text.copyRestOfLine(line, 0), UTF_8), ids)) {
        if (!takeAsBit(BITS.indexOf(value)) && notBits == null) {
          notBits = text.error("the value " + TextScanner.quoted(value) + " is neither 0 nor 1");
        }
        int vertex = ids.find(value);
        if (notIds == null && vertex < 0) {
          notIds = text.error("the graph has no vertex " + TextScanner.quoted(value));
        } else if (notIds == null && !takeAsId(vertex)) {
          notIds = text.error("vertex " + TextScanner.quoted(value) + " is listed twice");
        }
      }
    }
    if (mustTell
        && notBits == null
        && values == vertices
        && notIds == null
        && !asBits.equals(asIds)) {
      throw text.fileError("could be bits or ids; give its format as 'bits' or 'ids'");
    }
    return notBits == null && notIds != null;
  }

  /** An id may hold spaces or look like a comment, so the line as a whole is tried first. */
  private static List<String> valuesOf(String line, NameTable ids) {
    String content = ids.find(line) >= 0 ? line : line.strip();
    if (ids.find(content) >= 0) {
      return List.of(content);
    }
    if (content.isEmpty() || content.startsWith("#") || content.startsWith("%")) {
      return List.of();
    }
    // Several names on a line could as well be one misspelt name.
    return content.matches("[\\d \\t]*") ? List.of(content.split("[ \\t]+")) : List.of(content);
  }

  /** Returns whether the value is a bit. */
  private boolean takeAsBit(long value) {
    if (value == 1 && values < vertices) {
      asBits.set((int) values);
    }
    values++;
    return value == 0 || value == 1;
  }

  /** Returns whether the vertex is new. */
  private boolean takeAsId(int vertex) {
    boolean fresh = !asIds.get(vertex);
    asIds.set(vertex);
    return fresh;
  }

  private BitSet bits(boolean named) throws BadInputException {
    if (notBits != null) {
      throw notBits;
    }
    if (values != vertices) {
      String advice = notIds == null && !named ? "; if it lists ids, give its format as 'ids'" : "";
      throw text.fileError(
          "has %s values of 0 or 1, but the graph has %s vertices%s"
              .formatted(values, vertices, advice));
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
