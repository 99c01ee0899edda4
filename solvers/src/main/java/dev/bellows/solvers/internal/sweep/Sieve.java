package dev.bellows.solvers.internal.sweep;

import static dev.bellows.solvers.internal.sweep.States.VALUE;

import java.util.Arrays;

/**
 * Drops dominated states, on one thread. A state can go if another is ahead of it by the heaviest
 * independent set among the vertices that only that other one blocks: whatever completes the first
 * completes the other too, after losing at most so much.
 *
 * <p>Nearly every dominated state has a rival that differs from it in one small region. So states
 * are only compared within the groups of a {@link Window}.
 */
final class Sieve {
  private static final int MOST_RIVALS = 256;
  private static final int MOST_BRANCHES = 32;
  private static final int LEAD = 8;
  private static final int NUMBER_BITS = 26;

  /** The states to be sifted. */
  final States states;

  /** Both are counted since they were last cleared. */
  long comparisons;

  long branches;

  private final Window window;
  private long branchLimit;
  private int[] table = new int[0];
  private int[] groups = new int[0];
  private int[] ends = new int[0];
  private long[] packed = new long[0];
  private long[] keys = new long[0];

  /** The blocked vertices and the value of each state of the group that has been kept so far. */
  private long[] rivals = new long[0];

  Sieve(int words, Window window) {
    this.states = new States(words);
    this.window = window;
  }

  /** Replaces {@code kept} by the states that are left. */
  void sift(States kept, int tolerance) {
    int groupCount = group();
    long[] data = states.data;
    int stride = states.stride;
    int left = 0;
    for (int group = 0, from = 0; group < groupCount; from = ends[group++]) {
      int to = ends[group];
      if (to - from == 1) {
        groups[left++] = number(keys[from]);
        continue;
      }
      Arrays.sort(keys, from, to);
      int end = 0;
      for (int i = from; i < to; i++) {
        int number = number(keys[i]);
        long value = data[number * stride + VALUE];
        if (!dominated(~packed[number], value, end)
            && (tolerance == 0 || !merge(packed[number], value, end, left, tolerance))) {
          rivals[end++] = packed[number];
          rivals[end++] = value;
          groups[left++] = number;
        }
      }
    }
    kept.reserve(left * stride);
    kept.end = left * stride;
    for (int i = 0; i < left; i++) {
      States.copy(data, groups[i] * stride, kept.data, i * stride, stride);
    }
  }

  /**
   * Lets a rival stand for the state too, if one differs by at most the tolerance: it then blocks
   * only what both block. A lead counts as a difference, since the rival is freed with all of it.
   */
  private boolean merge(long blocked, long value, int end, int left, int tolerance) {
    int nearest = -1;
    int least = tolerance + 1;
    for (int i = end - 2; i >= Math.max(0, end - 2 * MOST_RIVALS); i -= 2) {
      int distance = Long.bitCount(rivals[i] ^ blocked) + (rivals[i + 1] == value ? 0 : LEAD);
      if (distance < least) {
        least = distance;
        nearest = i;
      }
    }
    comparisons += end / 2;
    if (nearest >= 0) {
      int at = groups[left - (end - nearest) / 2] * states.stride;
      window.unblock(states.data, at, ~blocked);
      rivals[nearest] &= blocked;
      states.data[at + VALUE] = rivals[nearest + 1] = Math.max(rivals[nearest + 1], value);
    }
    return nearest >= 0;
  }

  private static int number(long key) {
    return (int) key & ((1 << NUMBER_BITS) - 1);
  }

  /**
   * Lists the keys group by group, and returns how many groups there are. Keys order the states by
   * falling value and then by how many they block, so that rivals come before what they dominate.
   */
  private int group() {
    int count = states.count();
    int cells = 4 * Integer.highestOneBit(count + 1);
    if (groups.length < count || table.length < cells) {
      table = new int[cells];
      groups = new int[cells / 2];
      ends = new int[cells / 2];
      packed = new long[cells / 2];
      keys = new long[cells / 2];
      rivals = new long[cells];
    }
    Arrays.fill(table, 0, cells, -1);
    long[] data = states.data;
    int stride = states.stride;
    int groupCount = 0;
    long best = 0;
    long worst = Long.MAX_VALUE;
    for (int i = 0, at = 0; i < count; i++, at += stride) {
      int cell = (int) (window.hash(data, at) >>> 22) & (cells - 1);
      while (table[cell] >= 0 && !window.sameGroup(data, at, table[cell] * stride)) {
        cell = (cell + 1) & (cells - 1);
      }
      if (table[cell] < 0) {
        table[cell] = i;
        ends[groupCount] = 0;
        groups[i] = groupCount++;
      }
      ends[groups[i] = groups[table[cell]]]++;
      packed[i] = window.pack(data, at);
      best = Math.max(best, data[at + VALUE]);
      worst = Math.min(worst, data[at + VALUE]);
    }
    for (int group = 0, sum = 0; group < groupCount; group++) {
      sum += ends[group];
      ends[group] = sum - ends[group];
    }
    int shift = Math.max(0, 34 - Long.numberOfLeadingZeros(best - worst));
    for (int i = 0; i < count; i++) {
      long lag = (best - data[i * stride + VALUE]) >>> shift;
      keys[ends[groups[i]]++] = (lag << 7 | Long.bitCount(packed[i])) << NUMBER_BITS | i;
    }
    return groupCount;
  }

  private boolean dominated(long free, long value, int end) {
    long[] rivals = this.rivals;
    long[] weights = window.weights;
    long[] strangers = window.strangers;
    int first = Math.max(0, end - 2 * MOST_RIVALS);
    for (int i = end - 2; i >= first; i -= 2) {
      // Two greedy picks, without a jump, refute most rivals.
      long lost = rivals[i] & free;
      long lead = rivals[i + 1] - value;
      int one = Long.numberOfTrailingZeros(lost);
      int two = Long.numberOfTrailingZeros(lost & strangers[one]);
      if (weights[one] + weights[two] <= lead) {
        branchLimit = branches + MOST_BRANCHES;
        if (weighsAtMost(lost, lead)) {
          comparisons += (end - i) / 2;
          return true;
        }
      }
    }
    comparisons += (end - first) / 2;
    return false;
  }

  /** Returns whether no independent subset is heavier, or false if that is hard to tell. */
  private boolean weighsAtMost(long vertices, long most) {
    while (vertices != 0) {
      int v = Long.numberOfTrailingZeros(vertices);
      long with = vertices & window.strangers[v];
      long rest = most - window.weights[v];
      vertices &= vertices - 1;
      if (rest < 0 || ++branches > branchLimit) {
        return false;
      } else if (with == vertices) {
        most = rest;
      } else if (with != 0 && !weighsAtMost(with, rest)) {
        return false;
      }
    }
    return true;
  }
}
