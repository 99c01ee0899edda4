package dev.bellows.core.internal.trace;

import java.util.Objects;

/**
 * A cursor on one lift step: the labels that a rule recorded, in its own order.
 *
 * <p>In the log a step is its entries followed by a terminator. Labels are zero or more, the
 * separator is -1, and the terminator is a lower number that holds the rule's code.
 */
public final class Step {
  /** Divides the groups of a step that has several. */
  public static final int SEPARATOR = -1;

  private final int[] log;
  private int start;
  private int size;

  /** Starts behind the last step of the first {@code length} entries of {@code log}. */
  Step(int[] log, int length) {
    this.log = log;
    this.start = length;
  }

  /** The log entry that closes a step of the rule with this code, which is 1 or more. */
  public static int terminator(int code) {
    return SEPARATOR - code;
  }

  /** Moves to the step before this one, and returns whether there was one. */
  boolean previous() {
    if (start == 0) {
      return false;
    }
    int end = --start;
    while (start > 0 && log[start - 1] >= SEPARATOR) {
      start--;
    }
    size = end - start;
    return true;
  }

  /** The code of the rule that lifts this step. */
  int code() {
    return SEPARATOR - log[start + size];
  }

  public int size() {
    return size;
  }

  /** The label, or the separator, at {@code index}. */
  public int get(int index) {
    return log[start + Objects.checkIndex(index, size)];
  }

  /** The index of the first separator from {@code from} on, or the size if there is none. */
  public int groupEnd(int from) {
    int index = from;
    while (index < size && get(index) != SEPARATOR) {
      index++;
    }
    return index;
  }

  /** Whether any vertex from index {@code from} to the end of its group is in the set. */
  public boolean anyIn(int from, boolean[] in) {
    for (int i = from, end = groupEnd(from); i < end; i++) {
      if (in[get(i)]) {
        return true;
      }
    }
    return false;
  }

  /** Puts the vertices from index {@code from} to the end of its group in or out of the set. */
  public void setAll(int from, boolean[] in, boolean value) {
    for (int i = from, end = groupEnd(from); i < end; i++) {
      in[get(i)] = value;
    }
  }
}
