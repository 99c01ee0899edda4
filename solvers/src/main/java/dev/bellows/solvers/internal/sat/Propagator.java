package dev.bellows.solvers.internal.sat;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/**
 * Clauses, a partial assignment, and unit propagation by two watched literals. Variable x has the
 * literals 2x, and 2x + 1 for its negation.
 *
 * <p>A clause is known by its place in {@link #arena}: its size, then its glue, or 0 if it was
 * given, then its literals, of which the first two are watched. A watch holds another literal of
 * its clause, and if that is true the clause need not be read.
 */
final class Propagator {
  static final int NO_CLAUSE = -1;
  static final int HEADER = 2;

  private static final long WORK_PER_LITERAL = 30;
  private static final long WORK_PER_WATCH = 3;
  private static final long WORK_PER_VISIT = 20;

  /** By literal: 1 if true, -1 if false, else 0. */
  final byte[] value;

  /** By variable, as is the next. */
  final int[] level;

  final int[] reason;

  /** The true literals, in the order of their assignment. */
  final int[] trail;

  /** How long the trail was before each decision. */
  final int[] decidedAt;

  int assigned;
  int depth;
  int[] arena = new int[64];
  int arenaSize;

  /** In billionths of a unit, since somebody last reset it. */
  long work;

  /** By literal, pairs of the other literal and the clause, which is complemented if binary. */
  private final int[][] watches;

  private final int[] watchEnd;
  private int propagated;

  Propagator(int variables) {
    value = new byte[2 * variables];
    level = new int[variables];
    reason = new int[variables];
    trail = new int[variables];
    decidedAt = new int[variables + 1];
    watches = new int[2 * variables][];
    Arrays.fill(watches, IntArrays.EMPTY_ARRAY);
    watchEnd = new int[2 * variables];
  }

  /** Adds a clause of at least two literals, and returns it. */
  int add(int[] literals, int size, int glue) {
    int clause = arenaSize;
    arenaSize += HEADER + size;
    arena = IntArrays.grow(arena, arenaSize);
    arena[clause] = size;
    arena[clause + 1] = glue;
    System.arraycopy(literals, 0, arena, clause + HEADER, size);
    watch(clause);
    return clause;
  }

  /** Watches all clauses anew, after they have moved. */
  void rewatch() {
    Arrays.fill(watchEnd, 0);
    for (int clause = 0; clause < arenaSize; clause += HEADER + arena[clause]) {
      watch(clause);
    }
  }

  private void watch(int clause) {
    int tagged = arena[clause] == 2 ? ~clause : clause;
    watch(arena[clause + HEADER], arena[clause + HEADER + 1], tagged);
    watch(arena[clause + HEADER + 1], arena[clause + HEADER], tagged);
  }

  private void watch(int literal, int other, int clause) {
    int end = watchEnd[literal];
    int[] list = watches[literal];
    if (end == list.length) {
      list = Arrays.copyOf(list, 2 * end + 4);
      watches[literal] = list;
    }
    list[end] = other;
    list[end + 1] = clause;
    watchEnd[literal] = end + 2;
  }

  void openLevel() {
    decidedAt[depth++] = assigned;
  }

  void assign(int literal, int because) {
    value[literal] = 1;
    value[literal ^ 1] = -1;
    level[literal >> 1] = depth;
    reason[literal >> 1] = because;
    trail[assigned++] = literal;
  }

  /** Takes back the levels above {@code kept}, and hands their literals to the order. */
  void backtrack(int kept, Decisions decisions) {
    if (kept < depth) {
      for (int i = decidedAt[kept]; i < assigned; i++) {
        value[trail[i]] = 0;
        value[trail[i] ^ 1] = 0;
        decisions.release(trail[i]);
      }
      assigned = decidedAt[kept];
      propagated = assigned;
      depth = kept;
    }
  }

  /** Assigns all that the clauses imply, and returns one that has become false, if any. */
  int propagate() {
    int conflict = NO_CLAUSE;
    while (conflict == NO_CLAUSE && propagated < assigned) {
      conflict = visitWatches(trail[propagated++] ^ 1);
    }
    return conflict;
  }

  private int visitWatches(int falsified) {
    byte[] value = this.value;
    int[] arena = this.arena;
    int[] list = watches[falsified];
    int end = watchEnd[falsified];
    int conflict = NO_CLAUSE;
    int visits = 0;
    int kept = 0;
    int next = 0;
    while (next < end) {
      int other = list[next];
      int clause = list[next + 1];
      list[kept] = other;
      list[kept + 1] = clause;
      next += 2;
      kept += 2;
      if (value[other] > 0) {
        continue;
      }
      if (clause < 0) {
        clause = ~clause;
      } else {
        visits++;
        int first = clause + HEADER;
        other = arena[first] ^ arena[first + 1] ^ falsified;
        list[kept - 2] = other;
        if (value[other] > 0) {
          continue;
        }
        int at = first + 2;
        int stop = first + arena[clause];
        while (at < stop && value[arena[at]] < 0) {
          at++;
        }
        if (at < stop) {
          int substitute = arena[at];
          if (value[substitute] > 0) {
            list[kept - 2] = substitute;
          } else {
            arena[first] = other;
            arena[first + 1] = substitute;
            arena[at] = falsified;
            watch(substitute, other, clause);
            kept -= 2;
          }
          continue;
        }
      }
      if (value[other] < 0) {
        conflict = clause;
        break;
      }
      assign(other, clause);
    }
    work += WORK_PER_LITERAL + WORK_PER_WATCH * next / 2 + WORK_PER_VISIT * visits;
    if (next < end) {
      System.arraycopy(list, next, list, kept, end - next);
    }
    watchEnd[falsified] = kept + end - next;
    return conflict;
  }
}
