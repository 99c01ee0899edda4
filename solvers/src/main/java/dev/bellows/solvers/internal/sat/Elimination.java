package dev.bellows.solvers.internal.sat;

import dev.bellows.solvers.internal.search.Budget;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * Bounded variable elimination (Eén and Biere): the clauses of a variable are replaced by their
 * resolvents, where those are no more. If a graph was made from a formula, with a vertex for each
 * occurrence of a literal, this gives the formula back.
 */
final class Elimination {
  private static final int[] GONE = {};
  private static final int LONGEST_RESOLVENT = 12;

  /** Rounds allow ever more pairs of clauses, so that the cheapest variables go first. */
  private static final int MOST_PAIRS = 1024;

  private static final long WORK_PER_CLAUSE = 100;
  private static final long WORK_PER_PAIR = 40;

  private final List<int[]> clauses = new ArrayList<>();

  /** By literal, the numbers of its clauses, also of some that are gone. */
  private final int[][] occurrences;

  private final int[] listed;

  /** By literal, its clauses that are not gone. */
  private final int[] counts;

  private final boolean[] marked;
  private final boolean[] tried;
  private final int candidates;

  /** The clauses in which eliminated variables were positive, and those variables. */
  private final List<int[]> removed = new ArrayList<>();

  private final IntArrayList pivots = new IntArrayList();
  private final List<int[]> resolvents = new ArrayList<>();
  private int mostPairs = 1;
  private int next;
  private long work;

  /**
   * @param candidates the variables from this one on are kept
   */
  Elimination(int variables, int candidates) {
    this.candidates = candidates;
    occurrences = new int[2 * variables][];
    Arrays.fill(occurrences, IntArrays.EMPTY_ARRAY);
    listed = new int[2 * variables];
    counts = new int[2 * variables];
    marked = new boolean[2 * variables];
    tried = new boolean[variables];
  }

  /** Adds a clause, in which no variable occurs twice. */
  void add(int... clause) {
    for (int literal : clause) {
      occurrences[literal] = IntArrays.grow(occurrences[literal], listed[literal] + 1);
      occurrences[literal][listed[literal]++] = clauses.size();
      counts[literal]++;
      tried[literal >> 1] = false;
    }
    clauses.add(clause);
    work += WORK_PER_CLAUSE;
  }

  /** Goes on, and returns whether it is done. */
  boolean run(Budget budget) {
    while (mostPairs <= MOST_PAIRS) {
      long pairs = (long) counts[2 * next] * counts[2 * next + 1];
      if (!tried[next] && pairs <= mostPairs) {
        eliminate(next);
        tried[next] = true;
      }
      if (++next == candidates) {
        next = 0;
        mostPairs *= 2;
      }
      work += 2;
      if (work > 100_000) {
        budget.charge(work);
        work = 0;
        if (budget.spent()) {
          break;
        }
      }
    }
    return mostPairs > MOST_PAIRS;
  }

  /** Returns the clauses that are left. */
  List<int[]> clauses() {
    List<int[]> left = new ArrayList<>();
    for (int[] clause : clauses) {
      if (clause != GONE) {
        left.add(clause);
      }
    }
    return left;
  }

  /** Turns a model of those, in which the eliminated variables are false, into one of all. */
  void extend(BitSet model) {
    for (int i = removed.size() - 1; i >= 0; i--) {
      boolean satisfied = false;
      for (int literal : removed.get(i)) {
        satisfied |= model.get(literal >> 1) == ((literal & 1) == 0);
      }
      if (!satisfied) {
        model.set(pivots.getInt(i));
      }
    }
  }

  private void eliminate(int variable) {
    int positive = 2 * variable;
    int negative = positive + 1;
    dropGone(positive);
    dropGone(negative);
    resolvents.clear();
    for (int i = 0; i < listed[positive]; i++) {
      for (int j = 0; j < listed[negative]; j++) {
        int[] one = clauses.get(occurrences[positive][i]);
        int[] other = clauses.get(occurrences[negative][j]);
        if (!resolve(one, other, variable)
            || resolvents.size() > listed[positive] + listed[negative]) {
          return;
        }
      }
    }
    for (int literal = positive; literal <= negative; literal++) {
      for (int i = 0; i < listed[literal]; i++) {
        int[] clause = clauses.set(occurrences[literal][i], GONE);
        for (int member : clause) {
          counts[member]--;
          tried[member >> 1] = false;
        }
        if (literal == positive) {
          removed.add(clause);
          pivots.add(variable);
        }
      }
    }
    for (int[] resolvent : resolvents) {
      add(resolvent);
    }
  }

  private void dropGone(int literal) {
    int kept = 0;
    for (int i = 0; i < listed[literal]; i++) {
      if (clauses.get(occurrences[literal][i]) != GONE) {
        occurrences[literal][kept++] = occurrences[literal][i];
      }
    }
    listed[literal] = kept;
  }

  /** Notes the resolvent unless it is always true, and returns false if it is too long. */
  private boolean resolve(int[] one, int[] other, int variable) {
    work += WORK_PER_PAIR + 4L * (one.length + other.length);
    int[] resolvent = new int[one.length + other.length];
    int size = 0;
    for (int literal : one) {
      if ((literal >> 1) != variable) {
        marked[literal] = true;
        resolvent[size++] = literal;
      }
    }
    boolean alwaysTrue = false;
    for (int literal : other) {
      alwaysTrue |= marked[literal ^ 1];
      if ((literal >> 1) != variable && !marked[literal]) {
        resolvent[size++] = literal;
      }
    }
    for (int literal : one) {
      marked[literal] = false;
    }
    if (!alwaysTrue) {
      resolvents.add(Arrays.copyOf(resolvent, size));
    }
    return alwaysTrue || size <= LONGEST_RESOLVENT;
  }
}
