package dev.bellows.solvers.internal.sat;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Chooses the next decision: the variable that has been in most conflicts of late (VSIDS), with the
 * value that it last had.
 */
final class Decisions {
  static final int NONE = -1;

  private static final double DECAY = 0.95;
  private static final double RESCALE_AT = 1e100;

  private final double[] activity;
  private final int[] heap;
  private final int[] place;

  /** By variable, its last literal. */
  private final int[] saved;

  private int size;
  private double increment = 1;

  Decisions(int variables, SplittableRandom random) {
    activity = new double[variables];
    heap = new int[variables];
    place = new int[variables];
    saved = new int[variables];
    for (int variable = 0; variable < variables; variable++) {
      activity[variable] = random.nextDouble(increment / 1000);
    }
    Arrays.fill(place, NONE);
  }

  /** Takes a literal whose variable has become free. */
  void release(int literal) {
    int variable = literal >> 1;
    saved[variable] = literal;
    if (place[variable] == NONE) {
      siftUp(variable, size++);
    }
  }

  /** Returns the literal to make true, or {@link #NONE} if all variables have values. */
  int next(byte[] value) {
    while (size > 0) {
      int variable = heap[0];
      siftDown(heap[--size]);
      place[variable] = NONE;
      if (value[2 * variable] == 0) {
        return saved[variable];
      }
    }
    return NONE;
  }

  /** Sends the search to the far side of where it has been stuck. */
  void flipAll() {
    for (int variable = 0; variable < saved.length; variable++) {
      saved[variable] ^= 1;
    }
  }

  void bump(int variable) {
    activity[variable] += increment;
    if (place[variable] != NONE) {
      siftUp(variable, place[variable]);
    }
  }

  void decay() {
    increment /= DECAY;
    if (increment > RESCALE_AT) {
      increment /= RESCALE_AT;
      for (int variable = 0; variable < activity.length; variable++) {
        activity[variable] /= RESCALE_AT;
      }
    }
  }

  private void siftUp(int variable, int from) {
    int at = from;
    while (at > 0 && activity[heap[(at - 1) >> 1]] < activity[variable]) {
      put(heap[(at - 1) >> 1], at);
      at = (at - 1) >> 1;
    }
    put(variable, at);
  }

  private void siftDown(int variable) {
    int at = 0;
    for (int child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && activity[heap[child + 1]] > activity[heap[child]]) {
        child++;
      }
      if (activity[heap[child]] <= activity[variable]) {
        break;
      }
      put(heap[child], at);
      at = child;
    }
    put(variable, at);
  }

  private void put(int variable, int at) {
    heap[at] = variable;
    place[variable] = at;
  }
}
