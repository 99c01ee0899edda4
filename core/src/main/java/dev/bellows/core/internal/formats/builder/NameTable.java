package dev.bellows.core.internal.formats.builder;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.bellows.core.io.VertexIds;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.IntStream;

/** Numbers byte strings in the order in which they first come, without an object for each. */
public final class NameTable {
  /** Unknown to the file's author, who therefore cannot make names collide. */
  private final long multiplier = ThreadLocalRandom.current().nextLong() | 1;

  private final IntArrayList starts = IntArrayList.of(0);
  private byte[] pool = new byte[0];

  /** Open addressing: the number of a name plus one, or zero. */
  private int[] slots = new int[16];

  /** Returns the table in which each id has the number of its vertex, if they are distinct. */
  public static NameTable of(VertexIds ids) {
    NameTable table = new NameTable();
    IntStream.range(0, ids.size()).forEach(v -> table.intern(ids.get(v)));
    return table;
  }

  /** Returns the number of a name, or -1 if it is not there. */
  public int find(String name) {
    return find(name.getBytes(UTF_8));
  }

  int find(byte[] text) {
    return slots[slotOf(text, 0, text.length)] - 1;
  }

  public int size() {
    return starts.size() - 1;
  }

  /** Returns the length of all names together. */
  int bytes() {
    return starts.topInt();
  }

  /** Returns the number of a name, which is added if it is new. */
  public int intern(byte[] text, int from, int to) {
    int slot = slotOf(text, from, to);
    if (slots[slot] != 0) {
      return slots[slot] - 1;
    }
    pool = ByteArrays.grow(pool, bytes() + to - from);
    System.arraycopy(text, from, pool, bytes(), to - from);
    starts.add(bytes() + to - from);
    slots[slot] = size();
    if (2 * size() > slots.length) {
      slots = new int[2 * slots.length];
      for (int name = 0; name < size(); name++) {
        slots[slotOf(pool, start(name), start(name + 1))] = name + 1;
      }
    }
    return size() - 1;
  }

  int intern(String name) {
    byte[] text = name.getBytes(UTF_8);
    return intern(text, 0, text.length);
  }

  /** Returns a name, with one character for each of its bytes. */
  public String get(int name) {
    return new String(pool, start(name), start(name + 1) - start(name), ISO_8859_1);
  }

  private int start(int name) {
    return starts.getInt(name);
  }

  private int slotOf(byte[] text, int from, int to) {
    long hash = multiplier;
    for (int i = from; i < to; i++) {
      hash = (hash ^ text[i]) * multiplier;
      hash ^= hash >>> 29;
    }
    int mask = slots.length - 1;
    int slot = (int) ((hash * 0x9e3779b97f4a7c15L) >>> 32) & mask;
    while (slots[slot] != 0
        && !Arrays.equals(pool, start(slots[slot] - 1), start(slots[slot]), text, from, to)) {
      slot = (slot + 1) & mask;
    }
    return slot;
  }
}
