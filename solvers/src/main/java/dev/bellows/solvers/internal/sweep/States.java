package dev.bellows.solvers.internal.sweep;

import java.util.Arrays;

/**
 * A list of states, packed into one array. Each is a value, a trail (see {@link Trails}), and a bit
 * for each slot of the {@link Boundary}, which is set if that vertex is blocked.
 */
final class States {
  static final int VALUE = 0;
  static final int TRAIL = 1;
  static final int BLOCKED = 2;

  final int stride;
  long[] data = new long[0];

  /** The longs in use. */
  int end;

  /** Where each part begins, after {@link #split}. */
  private int[] starts = new int[0];

  States(int words) {
    stride = BLOCKED + words;
  }

  int count() {
    return end / stride;
  }

  /** Returns that field of the heaviest state. */
  long best(int field) {
    int best = 0;
    for (int at = stride; at < end; at += stride) {
      best = data[at + VALUE] > data[best + VALUE] ? at : best;
    }
    return data[best + field];
  }

  void reserve(int longs) {
    if (data.length < longs) {
      data = Arrays.copyOf(data, longs + longs / 4);
    }
  }

  void append(States other, int from, int to) {
    reserve(end + to - from);
    System.arraycopy(other.data, from, data, end, to - from);
    end += to - from;
  }

  void appendPart(States other, int part) {
    append(other, other.starts[part], other.starts[part + 1]);
  }

  /** Each state leaves the vertex out, and a copy takes it unless it is blocked. */
  void decide(Boundary.Decision decision) {
    reserve(2 * end);
    long[] data = this.data;
    long[] blocks = decision.blocks();
    int word = BLOCKED + decision.word();
    long bit = decision.bit();
    int to = end;
    for (int at = 0; at < end; at += stride) {
      long blocked = data[at + word];
      data[at + word] = blocked & ~bit;
      if ((blocked & bit) == 0) {
        data[to + VALUE] = data[at + VALUE] + decision.weight();
        data[to + TRAIL] = data[at + TRAIL] | decision.mark();
        for (int i = 0; i < blocks.length; i++) {
          data[to + BLOCKED + i] = data[at + BLOCKED + i] | blocks[i];
        }
        to += stride;
      }
    }
    end = to;
  }

  /** Becomes a copy of other states, in parts such that no group of the window is divided. */
  void split(States other, Window window, int parts) {
    reserve(other.end);
    end = other.end;
    starts = new int[parts + 2];
    long[] from = other.data;
    for (int at = 0; at < end; at += stride) {
      starts[2 + window.part(from, at, parts)] += stride;
    }
    for (int part = 2; part < starts.length; part++) {
      starts[part] += starts[part - 1];
    }
    for (int at = 0; at < end; at += stride) {
      int to = starts[1 + window.part(from, at, parts)] += stride;
      copy(from, at, data, to - stride, stride);
    }
  }

  /** Becomes a copy of the other states of these numbers. */
  void select(States other, int[] numbers, int count) {
    reserve(count * stride);
    end = count * stride;
    for (int i = 0; i < count; i++) {
      copy(other.data, numbers[i] * stride, data, i * stride, stride);
    }
  }

  /** Unrolled for the usual widths, since a short loop costs more than the copying. */
  private static void copy(long[] from, int at, long[] into, int to, int stride) {
    into[to] = from[at];
    into[to + 1] = from[at + 1];
    into[to + 2] = from[at + 2];
    into[to + stride - 1] = from[at + stride - 1];
    for (int i = 3; i < stride - 1; i++) {
      into[to + i] = from[at + i];
    }
  }
}
