package dev.bellows.core.io;

/** The ways to write a set of vertices. */
public enum SolutionFormat {
  /** One line for each vertex: 1 if it is in the set, 0 if not. */
  BITS,
  /** One line for each vertex of the set, with the id it has in the graph's file. */
  IDS
}
