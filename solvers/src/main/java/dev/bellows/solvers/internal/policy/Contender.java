package dev.bellows.solvers.internal.policy;

/** An engine on one component, as the {@link Policy} sees it. */
public interface Contender {
  Traits traits();

  /** As {@link Engine#leastSlice}. */
  double leastSlice(double reach);
}
