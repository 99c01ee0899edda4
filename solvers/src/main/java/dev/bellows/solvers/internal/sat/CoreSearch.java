package dev.bellows.solvers.internal.sat;

import dev.bellows.solvers.internal.search.Budget;
import it.unimi.dsi.fastutil.ints.Int2LongMap;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Seeks the cheapest model of a formula from below, by the OLL method (Andres and others; Morgado
 * and others). All literals that cost something are assumed false. A refutation names a
 * <em>core</em> of them, of which one must be true: the least of their costs is then certain, and
 * is taken off each. It is owed again for each further true one, which a new counter tells.
 *
 * <p>Counters are put off until the remaining assumptions have a model, so the cores of one round
 * are small and apart. Each round has a new {@link Cdcl}.
 */
final class CoreSearch {
  /** A counter stops here. The costs that it overlooks only weaken the bound. */
  private static final int MOST_COUNTED = 8;

  private static final long WORK_PER_CLAUSE = 100;
  private static final long WORK_PER_VARIABLE = 30;

  private record Core(IntList literals, long cost) {}

  private final List<int[]> clauses;
  private final Int2LongMap costs;
  private final List<Core> uncounted = new ArrayList<>();
  private final SplittableRandom random;
  private final int mostClauses;
  private int variables;
  private BitSet phases;
  private @Nullable Cdcl solver;
  private long certainCost;
  private boolean finished;
  private long conflicts;
  private double glue;

  /**
   * @param phases the variables that are first tried as true
   * @param mostClauses no counter is added beyond so many clauses
   */
  CoreSearch(
      int variables,
      List<int[]> clauses,
      Int2LongMap costs,
      BitSet phases,
      SplittableRandom random,
      int mostClauses) {
    this.mostClauses = mostClauses;
    this.random = random;
    this.variables = variables;
    this.clauses = clauses;
    this.costs = costs;
    this.phases = phases;
  }

  long conflicts() {
    return conflicts;
  }

  /** Returns the mean glue of the clauses that it has lately learned. */
  double glue() {
    return glue;
  }

  /** Returns what every model costs. */
  long certainCost() {
    return certainCost;
  }

  /** Returns whether it has found a model that owes no more, or that there is no model. */
  boolean finished() {
    return finished;
  }

  /** Goes on until it has a core or a model, and returns any model. */
  @Nullable BitSet step(Budget budget) {
    if (solver == null) {
      budget.charge(WORK_PER_CLAUSE * clauses.size() + WORK_PER_VARIABLE * variables);
      solver = new Cdcl(variables, clauses, phases, random);
      solver.assumeFalse(costs.keySet().toIntArray());
    }
    conflicts -= solver.conflicts();
    Cdcl.Answer answer = solver.solve(budget);
    conflicts += solver.conflicts();
    glue = solver.glue();
    if (answer == Cdcl.Answer.SATISFIABLE) {
      phases = solver.model();
      solver = null;
      finished = uncounted.isEmpty();
      for (Core core : uncounted) {
        oweAgain(core);
      }
      uncounted.clear();
      return (BitSet) phases.clone();
    } else if (answer == Cdcl.Answer.UNSATISFIABLE) {
      finished = solver.core().length == 0;
      if (!finished) {
        pay(solver.core());
        solver.assumeFalse(costs.keySet().toIntArray());
        budget.charge(WORK_PER_VARIABLE * costs.size());
      }
    }
    return null;
  }

  private void pay(int[] core) {
    long least = Long.MAX_VALUE;
    for (int literal : core) {
      least = Math.min(least, costs.get(literal));
    }
    for (int literal : core) {
      long rest = costs.remove(literal) - least;
      if (rest > 0) {
        costs.put(literal, rest);
      }
    }
    certainCost += least;
    uncounted.add(new Core(IntList.of(core), least));
  }

  private void oweAgain(Core core) {
    if (clauses.size() + (long) MOST_COUNTED * core.literals.size() <= mostClauses) {
      int[] moreThan = count(core.literals.toIntArray(), 0, core.literals.size());
      for (int i = 1; i < moreThan.length; i++) {
        costs.put(moreThan[i], core.cost);
      }
    }
  }

  /** Returns literals of which the i-th, from 0, is true if more than i of a range are. */
  private int[] count(int[] literals, int from, int to) {
    if (to - from == 1) {
      return new int[] {literals[from]};
    }
    int[] left = count(literals, from, (from + to) >>> 1);
    int[] right = count(literals, (from + to) >>> 1, to);
    int[] sum = new int[Math.min(to - from, MOST_COUNTED)];
    for (int i = 0; i < sum.length; i++) {
      sum[i] = 2 * variables++;
    }
    for (int i = 0; i < left.length; i++) {
      clauses.add(new int[] {left[i] ^ 1, sum[i]});
      for (int j = 0; j < right.length && i + j + 1 < sum.length; j++) {
        clauses.add(new int[] {left[i] ^ 1, right[j] ^ 1, sum[i + j + 1]});
      }
    }
    for (int j = 0; j < right.length; j++) {
      clauses.add(new int[] {right[j] ^ 1, sum[j]});
    }
    return sum;
  }
}
