package dev.bellows.solvers.internal.sweep;

import static dev.bellows.solvers.internal.sweep.States.TRAIL;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.BitSet;
import java.util.List;

/**
 * Remembers which vertices each state has taken. The low half of a trail has a bit for each step of
 * the present leg, and the high half is the number of the stored trail that led to that leg.
 *
 * <p>The living states have few ancestors some legs back, so the store stays small once the others
 * are swept out.
 */
final class Trails {
  static final int LEG = 32;

  private final LongArrayList stored = LongArrayList.of(0);
  private int living = 1024;

  int size() {
    return stored.size();
  }

  /** Stores the trails of all states, and starts new ones. Returns the work. */
  long endLeg(List<States> all) {
    int first = stored.size();
    for (States states : all) {
      for (int at = 0; at < states.end; at += states.stride) {
        stored.add(states.data[at + TRAIL]);
      }
    }
    int count = stored.size() - first;
    long work = 6L * count;
    if (first > 2 * living) {
      work += 3L * stored.size();
      keepAncestors(first);
    }
    number(all, (long) stored.size() - count);
    return work;
  }

  /** Starts new trails, which lead back to the states' numbers from the first on. */
  static void number(List<States> all, long first) {
    long number = first;
    for (States states : all) {
      for (int at = 0; at < states.end; at += states.stride) {
        states.data[at + TRAIL] = number++ << LEG;
      }
    }
  }

  private void keepAncestors(int first) {
    long[] trails = stored.elements();
    int[] numbers = new int[first];
    for (int i = stored.size() - 1; i > 0; i--) {
      if (i >= first || numbers[i] != 0) {
        numbers[(int) (trails[i] >>> LEG)] = 1;
      }
    }
    numbers[0] = 0;
    int kept = 1;
    for (int i = 1; i < stored.size(); i++) {
      if (i >= first || numbers[i] != 0) {
        if (i < first) {
          numbers[i] = kept;
        }
        long parent = numbers[(int) (trails[i] >>> LEG)];
        trails[kept++] = parent << LEG | (trails[i] & 0xFFFF_FFFFL);
      }
    }
    living = Math.max(1024, kept - (stored.size() - first));
    stored.size(kept);
  }

  /** Returns the set of a state at the end of the order, whose last leg has been stored. */
  BitSet set(long trail, int[] order) {
    BitSet set = new BitSet();
    for (int first = (order.length - 1) & -LEG; first >= 0; first -= LEG) {
      trail = stored.getLong((int) (trail >>> LEG));
      for (int bits = (int) trail; bits != 0; bits &= bits - 1) {
        set.set(order[first + Integer.numberOfTrailingZeros(bits)]);
      }
    }
    return set;
  }
}
