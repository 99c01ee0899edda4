package dev.bellows.solvers.internal.sweep;

import static dev.bellows.solvers.internal.sweep.States.VALUE;

import dev.bellows.core.internal.proof.Steps;
import org.jspecify.annotations.Nullable;

/**
 * Drops dominated states, on one thread. A state can go if another is ahead of it by the heaviest
 * independent set among the vertices that only that other one blocks: whatever completes the first
 * completes the other too, after losing at most so much.
 *
 * <p>Nearly every dominated state has a rival that differs from it in one small region. So states
 * are only compared within the groups of a {@link Window}.
 *
 * <p>Each task makes its own, so that the counters of two threads share no cache line.
 */
final class Sieve {
  private static final int MOST_RIVALS = 256;
  private static final int MOST_BRANCHES = 32;

  /** In merging, a lead counts as so many differing vertices, since all of it is handed on. */
  private static final int LEAD = 8;

  long comparisons;
  long branches;

  private final Groups groups;
  private final int groupCount;
  private final int tolerance;
  private final long[] weights;
  private final long[] strangers;

  /** The blocked vertices and the value of each state of the group that has been kept so far. */
  private final long[] rivals;

  private int left;
  private long branchLimit;

  private @Nullable Steps log;
  private int firstStep;
  private int decisions;

  /** States that differ by at most the tolerance are merged, too. */
  Sieve(Groups groups, int tolerance) {
    this.groups = groups;
    this.tolerance = tolerance;
    groupCount = groups.form();
    weights = groups.window.weights;
    strangers = groups.window.strangers;
    rivals = groups.rivals;
  }

  /** Returns the log of what it will make of the states, which a pass of these steps has grown. */
  Steps log(int from, int count) {
    firstStep = from;
    decisions = count;
    log = new Steps();
    return log;
  }

  /** Replaces {@code kept} by the states that are left. */
  void sift(States kept) {
    for (int group = 0, from = 0; group < groupCount; from = groups.ends[group++]) {
      sift(from, groups.ends[group]);
    }
    kept.select(groups.states, groups.survivors, left);
  }

  private void sift(int from, int to) {
    int end = 0;
    for (int i = from; i < to; i++) {
      int number = groups.member(i);
      long blocked = groups.packed[number];
      long value = groups.states.data[number * groups.states.stride + VALUE];
      int rival = rival(~blocked, value, end);
      if (log != null) {
        long trail = groups.states.data[number * groups.states.stride + States.TRAIL];
        long choice = (trail & 0xFFFF_FFFFL) >>> (firstStep % Trails.LEG);
        log.number(1 + (((trail >>> Trails.LEG) << decisions) | choice));
        log.number(rival < 0 ? 0 : (end - rival) / 2);
      }
      if (rival < 0 && (tolerance == 0 || !merge(blocked, value, end))) {
        rivals[end++] = blocked;
        rivals[end++] = value;
        groups.survivors[left++] = number;
      }
    }
  }

  /** Lets the nearest rival stand for the state too. It then blocks only what both block. */
  private boolean merge(long blocked, long value, int end) {
    int nearest = -1;
    int least = tolerance + 1;
    int first = Math.max(0, end - 2 * MOST_RIVALS);
    for (int i = end - 2; i >= first; i -= 2) {
      int distance = Long.bitCount(rivals[i] ^ blocked) + (rivals[i + 1] == value ? 0 : LEAD);
      if (distance < least) {
        least = distance;
        nearest = i;
      }
    }
    comparisons += (end - first) / 2;
    if (nearest >= 0) {
      rivals[nearest] &= blocked;
      rivals[nearest + 1] = Math.max(rivals[nearest + 1], value);
      int at = groups.survivors[left - (end - nearest) / 2] * groups.states.stride;
      groups.window.unblock(groups.states.data, at, ~blocked);
      groups.states.data[at + VALUE] = rivals[nearest + 1];
    }
    return nearest >= 0;
  }

  /** Returns the place of a rival that dominates the state, or -1. */
  private int rival(long free, long value, int end) {
    int first = Math.max(0, end - 2 * MOST_RIVALS);
    int i = end - 2;
    while (i >= first && rivals[i + 1] == value && (rivals[i] & free) != 0) {
      i -= 2;
    }
    while (i >= first && !makesUpFor(rivals[i + 1] - value, rivals[i] & free)) {
      i -= 2;
    }
    comparisons += (end - i) / 2 - 1;
    return i >= first ? i : -1;
  }

  private boolean makesUpFor(long lead, long lost) {
    // Three greedy picks, without a jump, refute nearly all rivals.
    int one = Long.numberOfTrailingZeros(lost);
    long rest = lost & strangers[one];
    int two = Long.numberOfTrailingZeros(rest);
    int three = Long.numberOfTrailingZeros(rest & strangers[two]);
    if (weights[one] + weights[two] + weights[three] > lead) {
      return false;
    }
    branchLimit = branches + MOST_BRANCHES;
    return weighsAtMost(lost, lead);
  }

  /** Returns whether no independent subset is heavier, or false if that is hard to tell. */
  private boolean weighsAtMost(long vertices, long most) {
    while (vertices != 0) {
      int v = Long.numberOfTrailingZeros(vertices);
      long with = vertices & strangers[v];
      long rest = most - weights[v];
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
