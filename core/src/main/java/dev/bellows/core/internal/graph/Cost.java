package dev.bellows.core.internal.graph;

/**
 * The steps by which the reducer counts its work, each with about the nanoseconds that it takes.
 * These are fitted to measured times, so a step also stands for the uncounted work that comes with
 * it.
 *
 * <p>A count may depend on the graph as it is, but not on how it came to be so, or on what a cache
 * holds from an earlier attempt: it would then differ with the thread that makes the attempt.
 */
public enum Cost {
  /** Trying a rule at a vertex. */
  CHECK(25),
  /** An entry of a list of neighbours that is read in order. */
  ENTRY(2),
  /** Looking a vertex up in such a list. */
  LOOKUP(30),
  /** Adding or removing an edge. */
  EDGE(10),
  /** Sorting a vertex into a {@link Subgraph}. */
  MEMBER(65),
  /** A step of a search on the bitsets of a subgraph. */
  ROW(18),
  /** Asking a vertex for its satellites. */
  CHILD(20),
  /** A vertex or an edge, in a pass over the whole graph. */
  PASS(20),
  /** Queueing a vertex whose neighbourhood has changed. */
  TOUCH(55),
  /** An arc, in a pass over a flow network. */
  ARC(30),
  /** Making the rules and their scratch structures. */
  SETUP(60_000);

  final int nanos;

  Cost(int nanos) {
    this.nanos = nanos;
  }
}
