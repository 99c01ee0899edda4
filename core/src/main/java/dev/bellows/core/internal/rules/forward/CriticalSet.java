package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.flow.CriticalSetFinder;
import dev.bellows.core.internal.rules.GlobalRule;
import dev.bellows.core.internal.rules.RuleContext;

/** Reduction 3. An independent set U that maximises w(U) - w(N(U)) is included. */
public final class CriticalSet extends GlobalRule {
  public CriticalSet(RuleContext context) {
    super(context);
  }

  @Override
  protected boolean applyEverywhere() {
    int[] critical = CriticalSetFinder.find(graph, context::stopped);
    for (int i = critical.length - 1; i >= 0; i--) {
      include(critical[i]);
    }
    return critical.length > 0;
  }
}
