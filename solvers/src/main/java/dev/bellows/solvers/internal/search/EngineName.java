package dev.bellows.solvers.internal.search;

import java.util.Locale;

/** What users see in {@code proved_by} and in the statistics. */
public enum EngineName {
  REDUCER,
  CLIQUE_BOUND,
  RELAXATION,
  DENSE,
  BRANCH_AND_REDUCE,
  CP_SAT,
  LOCAL_SEARCH,
  PLATEAU_SEARCH,
  NEIGHBORHOOD_SEARCH,
  SWEEP,
  SAT,
  PART_BOUND,
  TABU_SEARCH,
  SIMPLEX;

  private final String label = name().toLowerCase(Locale.ROOT).replace('_', '-');

  public String label() {
    return label;
  }
}
