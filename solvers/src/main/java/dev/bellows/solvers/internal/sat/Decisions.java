package dev.bellows.solvers.internal.sat;

import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * Chooses the next decision: the variable that has been in most conflicts of late (VSIDS), with the
 * value that it had in the longest trail without a conflict, or else with its last.
 */
final class Decisions {
  static final int NONE = -1;

  private static final double DECAY = 0.95;
  private static final double RESCALE_AT = 1e100;

  private final double[] activity;
  private final int[] heap;
  private final int[] place;

  /** By variable, a literal of it. So is the next, or it is {@link #NONE}. */
  final int[] saved;

  final int[] target;
  int targetLength;
  private int size;
  private double increment = 1;

  Decisions(int variables, SplittableRandom random) {
    activity = new double[variables];
    heap = new int[variables];
    place = new int[variables];
    saved = new int[variables];
    target = new int[variables];
    for (int variable = 0; variable < variables; variable++) {
      activity[variable] = random.nextDouble(increment / 1000);
    }
    Arrays.fill(place, NONE);
    Arrays.fill(target, NONE);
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
        return target[variable] != NONE ? target[variable] : saved[variable];
      }
    }
    return NONE;
  }

  /** Takes note that the first literals of a trail led to no conflict. */
  void reached(int[] trail, int length) {
    if (length > targetLength) {
      targetLength = length;
      for (int i = 0; i < length; i++) {
        target[trail[i] >> 1] = trail[i];
      }
    }
  }

  void forgetTarget() {
    targetLength = 0;
    Arrays.fill(target, NONE);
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
