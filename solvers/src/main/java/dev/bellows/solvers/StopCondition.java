package dev.bellows.solvers;

/** Says when a set is good enough, so that a search may end without a proof. */
@FunctionalInterface
public interface StopCondition {
  /** Is asked from any thread. It must depend on its arguments alone if runs are to repeat. */
  boolean isMet(long weight, long upperBound);
}
