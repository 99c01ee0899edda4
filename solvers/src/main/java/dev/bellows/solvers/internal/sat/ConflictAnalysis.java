package dev.bellows.solvers.internal.sat;

import static dev.bellows.solvers.internal.sat.Propagator.HEADER;
import static dev.bellows.solvers.internal.sat.Propagator.NO_CLAUSE;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Derives a clause from a conflict: it resolves until one literal of the last level is left, and
 * drops the literals that the others imply.
 */
final class ConflictAnalysis {
  private static final byte IMPLIED = 1;
  private static final byte NOT_IMPLIED = 2;
  private static final int MOST_RECURSION = 100;
  private static final long WORK_PER_LITERAL = 6;
  private static final long WORK_PER_BUMP = 25;

  /** The clause. Its first literal is of the last level, and its second of the next lower one. */
  final int[] literals;

  int size;

  /** The number of its levels. */
  int glue;

  private final Propagator state;
  private final Decisions decisions;
  private final byte[] mark;
  private final int[] marked;
  private int markedCount;

  /** By level, the number of the last conflict whose clause had it. */
  private final long[] levelSeen;

  private long conflicts;

  ConflictAnalysis(Propagator state, Decisions decisions) {
    this.state = state;
    this.decisions = decisions;
    int variables = state.level.length;
    literals = new int[variables];
    mark = new byte[variables];
    marked = new int[variables];
    levelSeen = new long[variables + 2];
  }

  /** Derives the clause, and returns the level at which it implies its first literal. */
  int analyze(int conflict) {
    conflicts++;
    resolve(conflict);
    int kept = 1;
    int backjump = 0;
    for (int i = 1; i < size; i++) {
      int literal = literals[i];
      if (!followsFromMarked(literal >> 1, 0)) {
        literals[kept++] = literal;
        if (state.level[literal >> 1] > backjump) {
          backjump = state.level[literal >> 1];
          literals[kept - 1] = literals[1];
          literals[1] = literal;
        }
      }
    }
    size = kept;
    clearMarks();
    return backjump;
  }

  private void resolve(int conflict) {
    int[] arena = state.arena;
    size = 1;
    glue = 1;
    int open = 0;
    int next = state.assigned;
    int clause = conflict;
    do {
      state.work += WORK_PER_LITERAL * arena[clause];
      for (int at = clause + HEADER, end = at + arena[clause]; at < end; at++) {
        int variable = arena[at] >> 1;
        int level = state.level[variable];
        if (mark[variable] == 0 && level > 0) {
          mark(variable, IMPLIED);
          decisions.bump(variable);
          if (level == state.depth) {
            open++;
          } else {
            literals[size++] = arena[at];
            glue += levelSeen[level] == conflicts ? 0 : 1;
            levelSeen[level] = conflicts;
          }
        }
      }
      do {
        next--;
      } while (mark[state.trail[next] >> 1] == 0);
      clause = state.reason[state.trail[next] >> 1];
    } while (--open > 0);
    literals[0] = state.trail[next] ^ 1;
    state.work += WORK_PER_BUMP * markedCount;
  }

  /** Returns the negations of the assumptions that a conflict on their level follows from. */
  int[] core(int conflict) {
    IntArrayList core = new IntArrayList();
    markAll(conflict);
    for (int i = 0; i < markedCount; i++) {
      int variable = marked[i];
      if (state.reason[variable] == NO_CLAUSE) {
        core.add(state.value[2 * variable] > 0 ? 2 * variable + 1 : 2 * variable);
      } else {
        markAll(state.reason[variable]);
      }
    }
    clearMarks();
    return core.toIntArray();
  }

  private void markAll(int clause) {
    int[] arena = state.arena;
    state.work += WORK_PER_LITERAL * arena[clause];
    for (int at = clause + HEADER, end = at + arena[clause]; at < end; at++) {
      if (mark[arena[at] >> 1] == 0 && state.level[arena[at] >> 1] > 0) {
        mark(arena[at] >> 1, IMPLIED);
      }
    }
  }

  private boolean followsFromMarked(int variable, int recursion) {
    int clause = state.reason[variable];
    if (clause == NO_CLAUSE || recursion > MOST_RECURSION) {
      return false;
    }
    int[] arena = state.arena;
    state.work += WORK_PER_LITERAL * arena[clause];
    for (int at = clause + HEADER, end = at + arena[clause]; at < end; at++) {
      int other = arena[at] >> 1;
      if (other != variable && mark[other] != IMPLIED && state.level[other] > 0) {
        if (mark[other] == NOT_IMPLIED || levelSeen[state.level[other]] != conflicts) {
          return false;
        }
        boolean implied = followsFromMarked(other, recursion + 1);
        mark(other, implied ? IMPLIED : NOT_IMPLIED);
        if (!implied) {
          return false;
        }
      }
    }
    return true;
  }

  private void mark(int variable, byte as) {
    mark[variable] = as;
    marked[markedCount++] = variable;
  }

  private void clearMarks() {
    while (markedCount > 0) {
      mark[marked[--markedCount]] = 0;
    }
  }
}
