package dev.bellows.solvers.internal.portfolio;

/** What a built-in solver does beside local search. */
public enum Plan {
  /** Nothing. */
  SEARCH,
  /** After a short search for a first set, CP-SAT gets every component and every thread. */
  PROVE,
  /**
   * The reducer and CP-SAT get the components that they may finish, on half of the threads, and the
   * search re-solves subgraphs with the reducer.
   */
  BOTH
}
