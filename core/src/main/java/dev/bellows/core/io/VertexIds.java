package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.internal.formats.builder.NameTable;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a file calls its vertices, where that is not their number from 1. Immutable. */
public final class VertexIds {
  /** One array, since a string for each of millions of vertices would outweigh the graph. */
  private final byte[] text;

  private final int[] starts;

  private VertexIds(byte[] text) {
    IntArrayList found = IntArrayList.of(0);
    for (int i = 0; i < text.length; i++) {
      if (text[i] == '\n') {
        found.add(i + 1);
      }
    }
    if (found.topInt() != text.length) {
      throw new IllegalArgumentException("the last vertex id lacks its line end");
    }
    this.text = text;
    starts = found.toIntArray();
  }

  /** Takes distinct ids, in the order of their vertices. None may hold a line break. */
  public static VertexIds of(Iterable<String> ids) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    for (String id : ids) {
      if (id.indexOf('\n') >= 0 || id.indexOf('\r') >= 0) {
        throw new IllegalArgumentException("a vertex id holds a line break");
      }
      text.writeBytes(id.getBytes(UTF_8));
      text.write('\n');
    }
    return new VertexIds(text.toByteArray());
  }

  /** Takes what {@link #toText} has returned. */
  public static VertexIds fromText(byte[] text) {
    return new VertexIds(text.clone());
  }

  /** Like {@link #fromText}, but refuses all but one distinct line for each of {@code vertices}. */
  public static VertexIds parse(byte[] text, int vertices) throws BadInputException {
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
    VertexIds ids = fromText(text);
    NameTable seen = NameTable.of(ids);
    for (int v = 0; v < vertices && seen.size() < vertices; v++) {
      if (seen.find(ids.get(v)) != v) {
        throw new BadInputException(
            "the id of vertex " + v + " (counted from 0) is that of an earlier one");
      }
    }
    return ids;
  }

  /** Returns the ids in UTF-8, each followed by a line feed. */
  public byte[] toText() {
    return text.clone();
  }

  /** Returns the number of ids. */
  public int size() {
    return starts.length - 1;
  }

  /** Returns the id of {@code vertex}, which is counted from 0. */
  public String get(int vertex) {
    return new String(text, starts[vertex], starts[vertex + 1] - starts[vertex] - 1, UTF_8);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof VertexIds that && Arrays.equals(text, that.text);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(text);
  }
}
