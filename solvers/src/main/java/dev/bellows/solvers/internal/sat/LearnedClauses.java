package dev.bellows.solvers.internal.sat;

import static dev.bellows.solvers.internal.sat.Propagator.HEADER;

/**
 * Decides which learned clauses are kept. The second word of a clause holds its glue, which is 0
 * for a given clause, and whether it has been in a conflict since the last reduction.
 */
final class LearnedClauses {
  private static final int USED = 1;
  private static final int MOST_GLUE = 255;

  /** Clauses of at most this glue stay for good. */
  private static final int CORE_GLUE = 2;

  /** Those of at most this stay while they are used. */
  private static final int USED_GLUE = 6;

  private static final int DROPPED_PERCENT = 75;
  private static final long WORK_PER_WORD = 8;

  private LearnedClauses() {}

  static void learn(int[] arena, int clause, int glue) {
    arena[clause + 1] = Math.min(glue, MOST_GLUE) << 1 | USED;
  }

  static void use(int[] arena, int clause) {
    arena[clause + 1] |= USED;
  }

  /** Drops the less useful clauses, and all that are satisfied. No decision may be in force. */
  static void reduce(Propagator state) {
    int[] arena = state.arena;
    int[] withGlue = new int[MOST_GLUE + 1];
    int candidates = 0;
    for (int clause = 0; clause < state.arenaSize; clause += HEADER + arena[clause]) {
      if (mayGo(arena[clause + 1])) {
        withGlue[arena[clause + 1] >> 1]++;
        candidates++;
      }
    }
    // From here on it counts those that go, which are the oldest of their glue.
    int surplus = (int) ((long) candidates * DROPPED_PERCENT / 100);
    for (int glue = MOST_GLUE; glue >= 0; glue--) {
      withGlue[glue] = Math.min(withGlue[glue], surplus);
      surplus -= withGlue[glue];
    }
    int kept = 0;
    int clause = 0;
    while (clause < state.arenaSize) {
      int next = clause + HEADER + arena[clause];
      int word = arena[clause + 1];
      if (!mayGo(word) || withGlue[word >> 1]-- <= 0) {
        kept = move(state, clause, kept);
      }
      clause = next;
    }
    state.work += WORK_PER_WORD * state.arenaSize + state.value.length;
    state.arenaSize = kept;
    state.rewatch();
  }

  private static boolean mayGo(int word) {
    return word >> 1 > ((word & USED) == 0 ? CORE_GLUE : USED_GLUE);
  }

  /** Moves a clause down, without its false literals, and returns the new end of the arena. */
  private static int move(Propagator state, int clause, int to) {
    int[] arena = state.arena;
    int word = arena[clause + 1];
    int size = 0;
    for (int at = clause + HEADER, end = at + arena[clause]; at < end; at++) {
      if (state.value[arena[at]] > 0) {
        return to;
      } else if (state.value[arena[at]] == 0) {
        arena[to + HEADER + size++] = arena[at];
      }
    }
    arena[to] = size;
    arena[to + 1] = word & ~USED;
    return to + HEADER + size;
  }
}
