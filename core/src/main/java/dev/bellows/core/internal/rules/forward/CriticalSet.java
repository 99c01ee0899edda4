package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.flow.CriticalCharges;
import dev.bellows.core.internal.flow.CriticalSetFinder;
import dev.bellows.core.internal.flow.IncrementalCriticalSet;
import dev.bellows.core.internal.rules.GlobalRule;
import dev.bellows.core.internal.rules.RuleContext;
import java.util.function.Supplier;

/** Reduction 3. An independent set U that maximises w(U) - w(N(U)) is included. */
public final class CriticalSet extends GlobalRule {
  private final Supplier<int[]> finder;

  public CriticalSet(RuleContext context) {
    super(context);
    // Local cycles ask so rarely that the whole graph has changed, and no flow is worth keeping.
    this.finder =
        context.tuning().localCycles()
            ? () -> CriticalSetFinder.find(graph, context::stopped)
            : IncrementalCriticalSet.watching(graph, context::stopped)::find;
  }

  @Override
  protected boolean applyEverywhere() {
    int[] critical = finder.get();
    if (proof != null && critical.length > 0) {
      CriticalCharges.explain(graph, critical, proof);
    }
    for (int i = critical.length - 1; i >= 0; i--) {
      include(critical[i]);
    }
    return critical.length > 0;
  }
}
