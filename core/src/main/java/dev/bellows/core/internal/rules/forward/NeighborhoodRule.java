package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;

/** A rule that is decided on G[N(v)], held as bitsets. It leaves out vertices of high degree. */
abstract class NeighborhoodRule extends Rule {
  final long[] all = Subgraph.newSet();
  private final int maxDegree;

  NeighborhoodRule(RuleContext context) {
    super(context);
    maxDegree = context.tuning().integer(Parameter.MAX_DEGREE);
  }

  /** Applies the rule, given {@code around} = G[N(v)], whose members are in {@link #all}. */
  abstract boolean apply(int v, Subgraph around);

  @Override
  public final boolean apply(int v) {
    if (graph.degree(v) > maxDegree) {
      return false;
    }
    Subgraph around = context.neighborhood(v);
    around.fill(all);
    return apply(v, around);
  }
}
