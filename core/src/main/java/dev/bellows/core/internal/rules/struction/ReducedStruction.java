package dev.bellows.core.internal.rules.struction;

import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Reduction 17. As the extended struction, but only the sets S that their last member makes heavy
 * get a vertex. Each later y that fits S gets a vertex of weight w(y), to be taken on top of S.
 */
public final class ReducedStruction extends Struction {
  public static final int CODE = 17;

  /** It lists the extensions of a set one by one, while a checker goes through their subsets. */
  private static final int MOST_CERTIFIED_EXTENSIONS = 10;

  private final int maxIncrease;

  /** For each listed set, the minimal heavy set that it is or extends. */
  private final IntArrayList base = new IntArrayList();

  private ReducedStruction(RuleContext context, boolean expanding) {
    super(context, CODE, expanding);
    maxIncrease = context.tuning().integer(Parameter.REDUCED_STRUCTION_INCREASE);
  }

  /** The forward rule. */
  public static Rule decreasing(RuleContext context) {
    return new ReducedStruction(context, false);
  }

  /** The expansion. */
  public static Rule increasing(RuleContext context) {
    return new ReducedStruction(context, true);
  }

  @Override
  int plan(int v, Subgraph around, int limit) {
    if (!sets.listMinimal(around, graph.weight(v), limit)) {
      return -1;
    }
    base.clear();
    for (int set = 0; set < sets.count(); set++) {
      boolean extension = sets.weight(set) - around.weight(lastMember(set)) > graph.weight(v);
      base.add(extension ? base.getInt(set - 1) : set);
      if (proof != null && set - base.getInt(set) > MOST_CERTIFIED_EXTENSIONS) {
        return -1;
      }
    }
    return sets.count();
  }

  @Override
  long plannedWeight(int index, long centerWeight, Subgraph around) {
    return base.getInt(index) == index
        ? sets.weight(index) - centerWeight
        : around.weight(lastMember(index));
  }

  @Override
  int plannedSet(int index) {
    return index;
  }

  @Override
  boolean compatible(int earlier, int later, Subgraph around) {
    return base.getInt(earlier) == base.getInt(later)
        && (base.getInt(earlier) == earlier
            || !Subgraph.contains(around.row(lastMember(earlier)), lastMember(later)));
  }

  @Override
  int maxIncrease() {
    return maxIncrease;
  }

  private int lastMember(int set) {
    return sets.member(sets.last(set));
  }
}
