package dev.bellows.solvers.internal.sweep;

import static dev.bellows.solvers.internal.sweep.States.VALUE;

import java.util.Arrays;

/** One thread's room for the states of a part, which it sorts into the groups of a window. */
final class Groups {
  private static final int NUMBER_BITS = 25;

  final States states;
  final Window window;

  /** By state, the blocked vertices of the window. */
  long[] packed = new long[0];

  /** By group, the end of its members. */
  int[] ends = new int[0];

  /** Room for the {@link Sieve}: a number for each state, and two longs. */
  int[] survivors = new int[0];

  long[] rivals = new long[0];

  private int[] table = new int[0];
  private int[] groups = new int[0];
  private long[] keys = new long[0];

  Groups(int words, Window window) {
    this.states = new States(words);
    this.window = window;
  }

  /** Returns the number of the state at that place in the list of all groups' members. */
  int member(int place) {
    return (int) keys[place] & ((1 << NUMBER_BITS) - 1);
  }

  /** Lists the states group by group, and returns how many groups there are. */
  int form() {
    int count = states.count();
    int cells = 4 * Integer.highestOneBit(count + 1);
    if (table.length < cells) {
      table = new int[cells];
      groups = new int[cells / 2];
      survivors = new int[cells / 2];
      ends = new int[cells / 2];
      packed = new long[cells / 2];
      keys = new long[cells / 2];
      rivals = new long[cells];
    }
    Arrays.fill(table, 0, cells, -1);
    int groupCount = countMembers(count, cells - 1);
    for (int group = 0, sum = 0; group < groupCount; group++) {
      sum += ends[group];
      ends[group] = sum - ends[group];
    }
    listKeys(count);
    for (int group = 0, from = 0; group < groupCount; from = ends[group++]) {
      sort(keys, from, ends[group]);
    }
    return groupCount;
  }

  private int countMembers(int count, int mask) {
    long[] data = states.data;
    int stride = states.stride;
    int groupCount = 0;
    for (int i = 0, at = 0; i < count; i++, at += stride) {
      int cell = (int) (window.hash(data, at) >>> 22) & mask;
      while (table[cell] >= 0 && !window.sameGroup(data, at, table[cell] * stride)) {
        cell = (cell + 1) & mask;
      }
      if (table[cell] < 0) {
        table[cell] = i;
        ends[groupCount] = 0;
        groups[i] = groupCount++;
      }
      groups[i] = groups[table[cell]];
      ends[groups[i]]++;
    }
    return groupCount;
  }

  /**
   * Keys order the states by falling value and then by how many they block, so that rivals come
   * before what they dominate. Values far behind are rounded, which at worst spares a state.
   */
  private void listKeys(int count) {
    long best = count == 0 ? 0 : states.best(VALUE);
    for (int i = 0, at = 0; i < count; i++, at += states.stride) {
      packed[i] = window.pack(states.data, at);
      long lag = Float.floatToRawIntBits((float) (best - states.data[at + VALUE]));
      keys[ends[groups[i]]++] = (lag << 7 | Long.bitCount(packed[i])) << NUMBER_BITS | i;
    }
  }

  /** Shell's sort. Most groups are tiny, and the library's takes long to compile. */
  private static void sort(long[] keys, int from, int to) {
    for (int gap = (to - from) / 5 | 1; gap > 0; gap = gap == 1 ? 0 : gap / 4 | 1) {
      for (int i = from + gap; i < to; i++) {
        long key = keys[i];
        int at = i;
        for (; at - gap >= from && keys[at - gap] > key; at -= gap) {
          keys[at] = keys[at - gap];
        }
        keys[at] = key;
      }
    }
  }
}
