package dev.bellows.core.internal.rules.register;

/**
 * When a rule is tried. The stages before {@link #GLOBAL} are the thesis's bundles of simple rules,
 * which its presets pick at random; the others follow in this order.
 */
public enum Stage {
  LOW_DEGREE,
  DEGREE_TWO,
  V_SHAPE,
  EDGE_DELETION,
  SIMPLICIAL,
  BASIC_EDGE,
  EXTENDED_EDGE,
  TWO_HOP,
  UNCONFINED,
  NEIGHBORHOOD,
  PAIR,
  /** Too costly to run around every change: local cycles try these rules as a move of their own. */
  BRANCHING,
  GLOBAL,
  STRUCTION,
  REDUCED_STRUCTION,
  EXPANSION
}
