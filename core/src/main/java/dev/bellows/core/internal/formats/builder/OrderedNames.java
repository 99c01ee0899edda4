package dev.bellows.core.internal.formats.builder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.bellows.core.io.VertexIds;
import java.io.IOException;
import java.util.stream.IntStream;

/**
 * Numbers names as the file first has them, with the checks and limits of any id. A name that is
 * given as a string has one character for each byte.
 */
public final class OrderedNames {
  private final VertexLabels labels;

  public OrderedNames(Reading reading) {
    labels = new VertexLabels(reading, false);
  }

  /** Returns the number of a name, which is added if it is new. */
  public int of(byte[] text, int from, int to, long line) throws IOException {
    return ~labels.ofName(text, from, to, line);
  }

  public int of(String name, long line) throws IOException {
    return of(name.getBytes(ISO_8859_1), 0, name.length(), line);
  }

  /** Returns the number of a name, or -1 if it is not there. */
  public int find(String name) {
    return labels.names().find(name.getBytes(ISO_8859_1));
  }

  public int size() {
    return labels.names().size();
  }

  public String get(int number) {
    return labels.text(~number);
  }

  /** Returns a name for a message. */
  public String quoted(int number) {
    return "'" + labels.shown(~number) + "'";
  }

  public VertexIds ids() {
    return ids(IntStream.range(0, size()));
  }

  public VertexIds ids(IntStream numbers) {
    return labels.ids(numbers.map(number -> ~number).toArray());
  }
}
