package dev.bellows.solvers.internal.portfolio;

/** The engines that a built-in solver has beside local search and the clique bounds. */
public enum Plan {
  /** None. */
  LOCAL_SEARCH,
  /** After a short search for a first set, CP-SAT gets every component and every thread. */
  CP_SAT,
  /** The reducer and the two exact searches. */
  EXACT,
  /** Those, and CP-SAT on half of the threads. */
  AUTO;

  boolean searchesExactly() {
    return this == EXACT || this == AUTO;
  }

  boolean usesCpSat() {
    return this == CP_SAT || this == AUTO;
  }
}
