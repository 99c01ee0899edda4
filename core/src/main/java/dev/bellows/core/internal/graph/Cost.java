package dev.bellows.core.internal.graph;

/**
 * The steps by which the reducer counts its work, each with about the nanoseconds that it takes.
 *
 * <p>A count may depend on the graph as it is, but not on how it came to be so, or on what a cache
 * holds from an earlier attempt: it would then differ with the thread that makes the attempt.
 */
public enum Cost {
  /** Trying a rule at a vertex. */
  CHECK(20),
  /** Reading an entry of a list of neighbours. */
  ENTRY(6),
  /** Adding or removing an edge. */
  EDGE(20),
  /** A vertex or an edge, in a pass over the whole graph. */
  PASS(20),
  /** Making the rules and their scratch structures. */
  SETUP(50_000);

  final int nanos;

  Cost(int nanos) {
    this.nanos = nanos;
  }
}
