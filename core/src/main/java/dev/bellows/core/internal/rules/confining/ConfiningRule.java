package dev.bellows.core.internal.rules.confining;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Removes v if supposing that every optimum holds it leads to a contradiction.
 *
 * <p>A <em>child</em> is a left-out vertex u that weighs at least as much as its neighbours in S,
 * by its <em>slack</em>. The optimum must hold open neighbours of u that weigh more than the slack,
 * or u could be swapped in at no loss. So it holds one of the child's <em>satellites</em>: any set
 * of its open neighbours without which the others cannot exceed the slack. One satellite joins S;
 * several are tried in turn; none is the contradiction.
 */
abstract class ConfiningRule extends Rule {
  /** Keeps one check from walking the whole graph. */
  private static final int MAX_SET_SIZE = 32;

  /** A branching rule runs too seldom to hold up the cycles, so it can afford denser places. */
  private static final int BRANCHING_DEGREE_FACTOR = 8;

  final Supposition supposition;

  /** Where {@link #findSatellites} leaves them. */
  final int[] satellites;

  private final int maxDegree;
  private final int maxBranches;
  private final int[][] choices;
  private int branchesLeft;
  private int chosenChild;

  /** For the certificate: each child so far, the number of its satellites, and these. */
  private final IntArrayList refutation = new IntArrayList();

  /** The vertices decided before the first branch are next to one that all optima hold. */
  private int decidedForAll;

  ConfiningRule(RuleContext context, int maxSatellites, int maxBranches) {
    super(context);
    this.supposition = new Supposition(graph);
    this.satellites = new int[maxSatellites];
    this.choices = new int[MAX_SET_SIZE][maxSatellites];
    this.maxDegree =
        context.tuning().integer(Parameter.MAX_DEGREE)
            * (maxBranches > 0 ? BRANCHING_DEGREE_FACTOR : 1);
    this.maxBranches = maxBranches;
  }

  /** Finds at most {@code limit} satellites of a child and returns their number, or else -1. */
  abstract int findSatellites(int child, long slack, int limit);

  @Override
  public final boolean apply(int v) {
    supposition.clear();
    refutation.clear();
    branchesLeft = maxBranches;
    decidedForAll = Integer.MAX_VALUE;
    if (!refute(v, 0)) {
      return false;
    }
    if (proof != null) {
      proof.exchange(v, refutation);
    }
    graph.removeVertex(v);
    return true;
  }

  /** Whether adding v to S leads to a contradiction. If so, the supposition is as before. */
  private boolean refute(int v, int depth) {
    if (depth == MAX_SET_SIZE || graph.degree(v) > maxDegree) {
      return false;
    }
    int sizeBefore = supposition.size();
    supposition.take(v);
    graph.charge(Cost.ENTRY, graph.degree(v));
    graph.charge(Cost.CHILD, supposition.size());
    int[] choice = choices[depth];
    int count = fewestSatellites(choice);
    if (count < 0) {
      return false;
    }
    if (proof != null) {
      refutation.add(chosenChild);
      refutation.add(count);
      refutation.addElements(refutation.size(), choice, 0, count);
    }
    if (count > 1) {
      decidedForAll = Math.min(decidedForAll, supposition.size());
      branchesLeft -= count;
    }
    for (int i = 0; i < count; i++) {
      if (!refute(choice[i], depth + 1)) {
        return false;
      }
      supposition.leaveOut(choice[i]);
    }
    supposition.takeBack(v, sizeBefore);
    return true;
  }

  /** Copies the satellites of the child that has fewest, and returns their number or -1. */
  private int fewestSatellites(int[] choice) {
    int fewest = -1;
    int limit = Math.max(1, Math.min(satellites.length, branchesLeft));
    for (int i = supposition.size() - 1; i >= 0 && limit >= 0; i--) {
      int child = supposition.get(i);
      // After a branch, a swap that merely ties may lead to another optimum that holds v.
      long slack = supposition.slack(child) - (i < decidedForAll ? 0 : 1);
      int count = slack < 0 ? -1 : findSatellites(child, slack, limit);
      if (count >= 0) {
        System.arraycopy(satellites, 0, choice, 0, count);
        fewest = count;
        chosenChild = child;
        limit = count - 1;
      }
    }
    return fewest;
  }
}
