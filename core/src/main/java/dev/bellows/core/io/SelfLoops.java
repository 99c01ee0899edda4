package dev.bellows.core.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.IntToLongFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The vertices that have a self-loop in a graph's file. A vertex cover must hold them all.
 * Immutable.
 */
public final class SelfLoops {
  /** Those of a file without any. */
  public static final SelfLoops NONE = new SelfLoops(new BitSet(), new long[0], false);

  private static final Pattern LINE = Pattern.compile("(\\d{1,10}) (-?\\d{1,19})");

  private final BitSet vertices;

  /** For each, in order, the weight that the graph lacks because it is to stay out of every set. */
  private final long[] withheld;

  private final boolean keepOut;

  private SelfLoops(BitSet vertices, long[] withheld, boolean keepOut) {
    this.keepOut = keepOut;
    this.vertices = vertices;
    this.withheld = withheld;
  }

  /**
   * Returns the loops at {@code vertices}, each of which weighs {@code withheld} more in the file
   * than in the graph.
   */
  public static SelfLoops of(BitSet vertices, IntToLongFunction withheld) {
    return new SelfLoops(
        (BitSet) vertices.clone(), vertices.stream().mapToLong(withheld).toArray(), false);
  }

  /** Returns these loops as ones that keep their vertices out of every set, whatever they weigh. */
  public SelfLoops keepingOut() {
    return new SelfLoops(vertices, withheld, true);
  }

  /** Returns the vertices that {@link #keepingOut} is about. Traces and jobs do not store that. */
  public BitSet keptOut() {
    return keepOut ? (BitSet) vertices.clone() : new BitSet();
  }

  /** Reads what {@link #toText} has returned, and refuses what does not fit {@code graph}. */
  public static SelfLoops parse(byte[] text, Graph graph) throws BadInputException {
    BitSet vertices = new BitSet();
    LongArrayList withheld = new LongArrayList();
    try {
      for (String line : new String(text, UTF_8).lines().toList()) {
        Matcher numbers = LINE.matcher(line);
        int vertex = numbers.matches() ? Integer.parseInt(numbers.group(1)) : -1;
        if (vertex < vertices.length() || vertex >= graph.vertexCount()) {
          throw new NumberFormatException();
        }
        vertices.set(vertex);
        withheld.add(Long.parseLong(numbers.group(2)));
      }
    } catch (NumberFormatException e) {
      throw new BadInputException(
          "the self-loops must be lines of a vertex and a weight, by ascending vertex", e);
    }
    return new SelfLoops(vertices, withheld.toLongArray(), false);
  }

  /** Returns a line for each: the vertex, counted from 0, and the weight that the graph lacks. */
  public byte[] toText() {
    StringBuilder text = new StringBuilder();
    int[] members = vertices.stream().toArray();
    for (int i = 0; i < members.length; i++) {
      text.append(members[i]).append(' ').append(withheld[i]).append('\n');
    }
    return text.toString().getBytes(UTF_8);
  }

  /** Returns whether there are none. */
  public boolean isEmpty() {
    return vertices.isEmpty();
  }

  /** Returns a vertex of {@code set} that has a self-loop, if there is one. */
  public OptionalInt firstIn(BitSet set) {
    return vertices.stream().filter(set::get).findFirst();
  }

  /** Returns, by vertex, the weight that the graph lacks. It has a key for each self-loop. */
  public Map<Integer, Long> withheld() {
    Map<Integer, Long> byVertex = new HashMap<>();
    vertices.stream().forEach(v -> byVertex.put(v, withheld[byVertex.size()]));
    return byVertex;
  }

  /** Returns by how much {@code set} is heavier in the file than in the graph. */
  public long withheldFrom(BitSet set) {
    int[] members = vertices.stream().toArray();
    return IntStream.range(0, members.length)
        .filter(i -> set.get(members[i]))
        .mapToLong(i -> withheld[i])
        .sum();
  }
}
