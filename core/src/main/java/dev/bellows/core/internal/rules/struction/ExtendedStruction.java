package dev.bellows.core.internal.rules.struction;

import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Reduction 16. N[v] becomes a clique with one vertex for each independent set S of N(v) that
 * outweighs v. That vertex weighs w(S) - w(v), and is next to what S is next to.
 */
public final class ExtendedStruction extends Struction {
  public static final int CODE = 16;

  private final SetPruning pruning;
  private final int surplus;
  private final IntArrayList planned = new IntArrayList();

  private ExtendedStruction(RuleContext context, boolean expanding, Parameter surplus) {
    super(context, CODE, expanding);
    this.pruning = new SetPruning(context, sets);
    this.surplus = context.tuning().integer(surplus);
  }

  /** The forward rule. */
  public static Rule decreasing(RuleContext context) {
    return new ExtendedStruction(context, false, Parameter.DECREASING_PRUNING);
  }

  /** The expansion. */
  public static Rule increasing(RuleContext context) {
    return new ExtendedStruction(context, true, Parameter.INCREASING_PRUNING);
  }

  @Override
  int plan(int v, Subgraph around, int limit) {
    if (!sets.listAll(around, graph.weight(v), maxSets(limit))) {
      return -1;
    }
    planned.clear();
    if (surplus > 0 && sets.count() > 1 && pruning.load(v, around)) {
      return pruning.keepUndominated(planned, limit) ? planned.size() : -1;
    }
    for (int set = 0; set < sets.count(); set++) {
      planned.add(set);
    }
    return planned.size() <= limit ? planned.size() : -1;
  }

  @Override
  int maxSets(int limit) {
    return limit * Math.max(surplus, 1);
  }

  @Override
  long plannedWeight(int index, long centerWeight, Subgraph around) {
    return sets.weight(plannedSet(index)) - centerWeight;
  }

  @Override
  int plannedSet(int index) {
    return planned.getInt(index);
  }

  @Override
  boolean compatible(int earlier, int later, Subgraph around) {
    return false;
  }

  @Override
  int maxIncrease() {
    return context.structionIncrease();
  }
}
