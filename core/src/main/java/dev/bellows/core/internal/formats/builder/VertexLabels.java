package dev.bellows.core.internal.formats.builder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.internal.formats.text.Cells;
import dev.bellows.core.internal.formats.text.Row;
import dev.bellows.core.internal.formats.text.TextScanner;
import dev.bellows.core.io.VertexIds;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Turns the ids in a file into vertices. While the file is read, an id is a label: a plainly
 * written number stands for itself, and any other text has a negative label. So {@code 007} is not
 * {@code 7}.
 */
public final class VertexLabels {
  /** Is added to the labels of the second side of a bipartite graph. */
  public static final int SECOND_SIDE = 1 << 30;

  private static final int MAX_ID_BYTES = 4096;
  private static final int MAX_TEXT_BYTES = 1 << 29;

  private final Reading reading;
  private final boolean bipartite;
  private final NameTable names = new NameTable();

  /** The vertices that the labels have become. */
  public record Numbering(int vertices, @Nullable VertexIds ids) {
    /** Returns the id of a vertex for a message. */
    public String shown(int vertex) {
      return ids == null ? Integer.toString(vertex + 1) : TextScanner.printable(ids.get(vertex));
    }
  }

  public VertexLabels(Reading reading, boolean bipartite) {
    this.reading = reading;
    this.bipartite = bipartite;
  }

  public int of(Row row, int cell) throws IOException {
    return of(row.bytes(), row.start(cell), row.end(cell), row.line());
  }

  public int of(String id, long line) throws IOException {
    byte[] text = id.getBytes(UTF_8);
    return of(text, 0, text.length, line);
  }

  /** Returns the label of an id that stands on {@code line}. */
  public int of(byte[] text, int from, int to, long line) throws IOException {
    int length = to - from;
    if (length > 0 && length <= 10 && (text[from] != '0' || length == 1)) {
      long value = 0;
      int i = from;
      for (; i < to && text[i] >= '0' && text[i] <= '9'; i++) {
        value = value * 10 + (text[i] - '0');
      }
      if (i == to && value < SECOND_SIDE) {
        return (int) value;
      }
    }
    return ofName(text, from, to, line);
  }

  /** Like {@link #of}, but takes a number for a name too. */
  int ofName(byte[] text, int from, int to, long line) throws IOException {
    int known = names.size();
    int name = names.intern(text, from, to);
    if (name == known) {
      checkNewName(names.get(name), line);
    }
    return ~name;
  }

  NameTable names() {
    return names;
  }

  private void checkNewName(String name, long line) throws IOException {
    if (name.isBlank() || name.length() > MAX_ID_BYTES) {
      throw reading.error(
          line,
          "a vertex id is "
              + (name.isBlank() ? "empty" : "longer than " + MAX_ID_BYTES + " bytes"));
    }
    String fault = null;
    if (bipartite) {
      fault = "is not a number, as it must be in a bipartite KONECT file";
    } else if (name.chars().anyMatch(c -> c < ' ' && c != '\t')) {
      fault = "holds a line break or a control character";
    } else if (hasInvisibleEnd(name)) {
      fault = "starts or ends with a no-break space, a zero-width space or a byte-order mark";
    }
    if (fault != null) {
      throw reading.error(line, "the vertex id '" + shown(name) + "' " + fault);
    }
    long heap = Runtime.getRuntime().maxMemory();
    if (names.bytes() > Math.min(MAX_TEXT_BYTES, heap / 12) || names.size() > heap / 160) {
      throw reading.error(
          line, "the vertex ids are too many or too long for a heap of " + (heap >> 20) + " MB");
    }
    if (names.size() % Reading.CHECK_INTERVAL == 0) {
      reading.checkSize(names.size(), 0);
    }
  }

  /** Such an id would be a second vertex that looks like the first. The bytes are UTF-8. */
  private static boolean hasInvisibleEnd(String name) {
    return Stream.of("\302\240", "\342\200\213", "\357\273\277")
        .anyMatch(mark -> name.startsWith(mark) || name.endsWith(mark));
  }

  /** Returns an id for a message. */
  public String shown(int label) {
    return shown(text(label));
  }

  private static String shown(String bytes) {
    return TextScanner.printable(new String(bytes.getBytes(ISO_8859_1), UTF_8));
  }

  /** Returns an id, with one character for each of its bytes. */
  public String text(int label) {
    if (bipartite) {
      return label < SECOND_SIDE ? "L" + label : "R" + (label - SECOND_SIDE);
    }
    return label >= 0 ? Integer.toString(label) : names.get(~label);
  }

  /**
   * Replaces the labels in {@code lists} with vertices. Whole numbers come first, by value, and
   * then the other ids as the file first has them.
   */
  public Numbering number(IntArrayList... lists) throws IOException {
    NumberRanks numbers = new NumberRanks(lists);
    BitSet usedNames = new BitSet();
    for (IntArrayList list : lists) {
      list.intStream().filter(label -> label < 0).forEach(label -> usedNames.set(~label));
    }
    int count = numbers.size() + usedNames.cardinality();
    reading.checkSize(count, 0);
    int[] labels = IntStream.concat(numbers.ascending(), usedNames.stream().map(i -> ~i)).toArray();
    if (!usedNames.isEmpty()) {
      sortWholeNumbers(labels);
    }
    int[] vertexOfNumber = new int[numbers.size()];
    int[] vertexOfName = new int[names.size()];
    boolean fromOne = !bipartite;
    for (int v = 0, rank = 0; v < count; v++) {
      fromOne &= labels[v] == v + 1;
      if (labels[v] >= 0) {
        vertexOfNumber[rank++] = v;
      } else {
        vertexOfName[~labels[v]] = v;
      }
    }
    if (usedNames.isEmpty()) {
      boolean gapless = fromOne;
      replace(lists, label -> gapless ? label - 1 : numbers.rankOf(label));
    } else {
      replace(
          lists, label -> label < 0 ? vertexOfName[~label] : vertexOfNumber[numbers.rankOf(label)]);
    }
    return new Numbering(count, fromOne ? null : ids(labels));
  }

  private static void replace(IntArrayList[] lists, IntUnaryOperator vertexOf) {
    for (IntArrayList list : lists) {
      int[] labels = list.elements();
      for (int i = 0; i < list.size(); i++) {
        labels[i] = vertexOf.applyAsInt(labels[i]);
      }
    }
  }

  private void sortWholeNumbers(int[] labels) {
    // Worked out once for each name: a sign and a magnitude, so that ids may have any length.
    byte[] signs = new byte[names.size()];
    @Nullable String[] magnitudes = new String[names.size()];
    boolean any = false;
    for (int name = 0; name < names.size(); name++) {
      String text = names.get(name);
      if (Cells.isWhole(text)) {
        int first = 0;
        while (first < text.length() - 1 && text.charAt(first) <= '0') {
          first++;
        }
        magnitudes[name] = text.substring(first);
        signs[name] = (byte) (text.startsWith("-") ? -1 : 0);
        any = true;
      } else {
        signs[name] = 1;
      }
    }
    if (!any) {
      return;
    }
    IntFunction<String> magnitude =
        a -> a >= 0 ? Integer.toString(a) : String.valueOf(magnitudes[~a]);
    IntArrays.mergeSort(
        labels,
        (a, b) -> {
          int sign = a < 0 ? signs[~a] : 0;
          int bySign = sign - (b < 0 ? signs[~b] : 0);
          if (bySign != 0 || sign > 0) {
            return bySign;
          }
          String x = magnitude.apply(a);
          String y = magnitude.apply(b);
          int order = x.length() != y.length() ? x.length() - y.length() : x.compareTo(y);
          return sign < 0 ? -order : order;
        });
  }

  VertexIds ids(int[] labels) {
    StringBuilder all = new StringBuilder();
    for (int label : labels) {
      all.append(text(label)).append('\n');
    }
    byte[] bytes = all.toString().getBytes(ISO_8859_1);
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes));
      return VertexIds.fromText(bytes);
    } catch (CharacterCodingException e) {
      // Every byte is a character of Latin-1, so different ids stay different.
      reading.warn("the vertex ids are not UTF-8; read them as Latin-1");
      return VertexIds.fromText(all.toString().getBytes(UTF_8));
    }
  }
}
