package dev.bellows.solvers.internal.sat;

import static dev.bellows.solvers.internal.sat.Propagator.NO_CLAUSE;

import dev.bellows.solvers.internal.search.Budget;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Decides a formula by conflict-driven clause learning, under assumptions that all share the first
 * level. It can pause after any conflict.
 */
final class Cdcl {
  enum Answer {
    SATISFIABLE,
    UNSATISFIABLE,
    OPEN
  }

  private static final long WORK_BETWEEN_POLLS = 100_000;
  private static final long WORK_PER_DECISION = 100;

  /** These three are in conflicts. The intervals that they begin with all grow. */
  private static final int RESTART_UNIT = 128;

  private static final int REDUCTION_UNIT = 500;
  private static final int REPHASE_UNIT = 1000;

  private final Propagator state;
  private final Decisions decisions;
  private final ConflictAnalysis analysis;
  private boolean refuted;
  private int[] assumedFalse = {};
  private int[] core = {};
  private long conflicts;
  private long restarts;
  private long nextRestart;
  private long nextReduction = REDUCTION_UNIT;
  private long nextRephase = REPHASE_UNIT;
  private long rephases;
  private double glue;

  /**
   * @param hint the variables that are first tried as true
   */
  Cdcl(int variables, List<int[]> clauses, BitSet hint, SplittableRandom random) {
    state = new Propagator(variables);
    decisions = new Decisions(variables, random);
    analysis = new ConflictAnalysis(state, decisions);
    for (int[] clause : clauses) {
      for (int literal : clause) {
        decisions.release(hint.get(literal >> 1) ? literal & ~1 : literal | 1);
      }
      if (clause.length > 1) {
        state.add(clause, clause.length, 0);
      } else if (clause.length == 0 || state.value[clause[0]] < 0) {
        refuted = true;
      } else if (state.value[clause[0]] == 0) {
        state.assign(clause[0], NO_CLAUSE);
      }
    }
  }

  long conflicts() {
    return conflicts;
  }

  /** Returns the mean glue of the clauses that it has lately learned. */
  double glue() {
    return glue;
  }

  /** Asks from now on for a model in which these literals, of different variables, are false. */
  void assumeFalse(int[] literals) {
    state.backtrack(0, decisions);
    assumedFalse = literals;
  }

  /** After a refutation, returns assumed literals of which every model makes one true. */
  int[] core() {
    return core;
  }

  /** Returns the true variables. */
  BitSet model() {
    BitSet model = new BitSet();
    for (int variable = 0; variable < state.level.length; variable++) {
      model.set(variable, state.value[2 * variable] > 0);
    }
    return model;
  }

  Answer solve(Budget budget) {
    Answer answer = refuted ? Answer.UNSATISFIABLE : Answer.OPEN;
    do {
      while (answer == Answer.OPEN && state.work < WORK_BETWEEN_POLLS) {
        answer = step();
      }
      budget.charge(state.work);
      state.work = 0;
    } while (answer == Answer.OPEN && !budget.spent());
    return answer;
  }

  private Answer step() {
    int conflict = state.propagate();
    if (conflict != NO_CLAUSE) {
      if (state.depth <= 1) {
        refuted = state.depth == 0;
        core = analysis.core(conflict);
        return Answer.UNSATISFIABLE;
      }
      learn(conflict);
    } else if (conflicts >= Math.min(nextRestart, nextReduction)) {
      restart();
    } else if (state.depth == 0) {
      return assume();
    } else {
      int literal = decisions.next(state.value);
      if (literal == Decisions.NONE) {
        return Answer.SATISFIABLE;
      }
      state.work += WORK_PER_DECISION;
      state.openLevel();
      state.assign(literal, NO_CLAUSE);
    }
    return Answer.OPEN;
  }

  private Answer assume() {
    state.openLevel();
    for (int literal : assumedFalse) {
      if (state.value[literal] > 0) {
        core = new int[] {literal};
        return Answer.UNSATISFIABLE;
      } else if (state.value[literal] == 0) {
        state.assign(literal ^ 1, NO_CLAUSE);
      }
    }
    return Answer.OPEN;
  }

  private void learn(int conflict) {
    conflicts++;
    state.backtrack(analysis.analyze(conflict), decisions);
    glue += (analysis.glue - glue) / Math.min(conflicts, 4096);
    int clause = NO_CLAUSE;
    if (analysis.size > 1) {
      clause = state.add(analysis.literals, analysis.size, analysis.glue);
    }
    state.assign(analysis.literals[0], clause);
    decisions.decay();
  }

  private void restart() {
    state.backtrack(0, decisions);
    if (conflicts >= nextReduction) {
      Forgetting.reduce(state);
      nextReduction = conflicts + REDUCTION_UNIT + 5 * (long) StrictMath.sqrt((double) conflicts);
    }
    if (conflicts >= nextRestart) {
      nextRestart = conflicts + RESTART_UNIT * Long.lowestOneBit(++restarts);
    }
    if (conflicts >= nextRephase) {
      nextRephase = conflicts + REPHASE_UNIT * ++rephases;
      decisions.flipAll();
    }
  }
}
