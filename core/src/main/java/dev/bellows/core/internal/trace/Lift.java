package dev.bellows.core.internal.trace;

/** Turns an independent set of the graph after a rule into one of the graph before it. */
@FunctionalInterface
public interface Lift {
  /** Changes {@code in}, which says for each label whether that vertex is in the set. */
  void apply(Step step, boolean[] in);
}
