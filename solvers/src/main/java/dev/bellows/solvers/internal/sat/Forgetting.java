package dev.bellows.solvers.internal.sat;

import static dev.bellows.solvers.internal.sat.Propagator.HEADER;

/**
 * Drops the learned clauses of the highest <em>glue</em>: the number of levels that their literals
 * had (Audemard and Simon).
 */
final class Forgetting {
  private static final int MOST_GLUE = 255;

  /** Clauses of at most this glue stay for good. */
  private static final int LASTING_GLUE = 2;

  private static final double DROPPED_PART = 0.5;
  private static final long WORK_PER_WORD = 8;

  private Forgetting() {}

  /** It also drops all that are satisfied. No decision may be in force. */
  static void reduce(Propagator state) {
    int[] arena = state.arena;
    int[] toDrop = new int[MOST_GLUE + 1];
    int candidates = 0;
    for (int clause = 0; clause < state.arenaSize; clause += HEADER + arena[clause]) {
      if (glue(arena, clause) > LASTING_GLUE) {
        toDrop[glue(arena, clause)]++;
        candidates++;
      }
    }
    int surplus = (int) (DROPPED_PART * candidates);
    for (int glue = MOST_GLUE; glue > LASTING_GLUE; glue--) {
      toDrop[glue] = Math.min(toDrop[glue], surplus);
      surplus -= toDrop[glue];
    }
    int kept = 0;
    int clause = 0;
    while (clause < state.arenaSize) {
      int next = clause + HEADER + arena[clause];
      if (toDrop[glue(arena, clause)]-- <= 0) {
        kept = move(state, clause, kept);
      }
      clause = next;
    }
    state.work += WORK_PER_WORD * state.arenaSize + state.value.length;
    state.arenaSize = kept;
    state.rewatch();
  }

  private static int glue(int[] arena, int clause) {
    return Math.min(arena[clause + 1], MOST_GLUE);
  }

  /** Moves a clause down, without its false literals, and returns the new end of the arena. */
  private static int move(Propagator state, int clause, int to) {
    int[] arena = state.arena;
    int glue = arena[clause + 1];
    int size = 0;
    for (int at = clause + HEADER, end = at + arena[clause]; at < end; at++) {
      if (state.value[arena[at]] > 0) {
        return to;
      } else if (state.value[arena[at]] == 0) {
        arena[to + HEADER + size++] = arena[at];
      }
    }
    arena[to] = size;
    arena[to + 1] = glue;
    return to + HEADER + size;
  }
}
