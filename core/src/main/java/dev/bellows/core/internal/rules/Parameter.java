package dev.bellows.core.internal.rules;

import dev.bellows.core.internal.graph.Subgraph;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The tuned numbers, with their values in the thesis's presets and in the default one. */
public enum Parameter {
  /** Vertices that an increasing phase of the thesis adds: its a. */
  GROWTH(85, 85, 1, 1_000_000),
  /** Expansions that may find no place before an increasing phase ends. */
  FAILED_TRIES(50, 8, 1, 1_000_000),
  /** The chance that backward v-shape mid keeps an optional edge: the thesis's p. */
  KEEP_OPTIONAL_EDGE(0.4, 0.4, 0, 1, false),
  /** The span of new weights, as a multiple of the input's mean weight. */
  WEIGHT_FACTOR(1, 1, 0, 1000, false),
  /** Vertices that one increasing extended struction may add. */
  STRUCTION_INCREASE(4, 12, 0, 2048),
  /** Vertices that one increasing reduced struction may add. */
  REDUCED_STRUCTION_INCREASE(1, 4, 0, 2048),
  /** Sets that a decreasing struction may list for each that it may keep; 0 is no pruning. */
  DECREASING_PRUNING(0, 1, 0, 64),
  /** The same for an increasing struction. */
  INCREASING_PRUNING(0, 4, 0, 64),
  /**
   * The highest degree at which structions, and rules that copy or search a neighbourhood, are
   * tried.
   */
  MAX_DEGREE(512, 512, 2, Subgraph.CAPACITY),
  /** The most satellites of one child on which branching-unconfined branches. */
  SATELLITES(4, 4, 1, 64),
  /** The most branches in one check of branching-unconfined. */
  BRANCHES(64, 64, 0, 4096),
  /** The most expansions in one local cycle. */
  EXPANSIONS(5, 5, 1, 1000),
  /** Added edges that outweigh one removed vertex in the verdict on a local cycle. */
  EDGES_PER_VERTEX(1000, 1000, 1, 1e9),
  /** Stages at a lower price in edges, with which a graph of equal weights begins. */
  SPARING_STAGES(0, 3, 0, 3),
  /** Cycles without a smaller kernel, per kernel vertex, after which reducing has stalled. */
  PATIENCE(1, 150, 0, 1e9, false);

  private final double thesisValue;
  private final double defaultValue;
  private final double min;
  private final double max;
  private final boolean whole;

  Parameter(double thesisValue, double defaultValue, double min, double max) {
    this(thesisValue, defaultValue, min, max, true);
  }

  Parameter(double thesisValue, double defaultValue, double min, double max, boolean whole) {
    this.thesisValue = thesisValue;
    this.defaultValue = defaultValue;
    this.min = min;
    this.max = max;
    this.whole = whole;
  }

  public double thesisValue() {
    return thesisValue;
  }

  public double defaultValue() {
    return defaultValue;
  }

  /** Reads a user's value for this parameter. */
  public double parse(String text) {
    Double value = numberOrNull(text);
    if (value == null || !(value >= min && value <= max) || (whole && value % 1 != 0)) {
      throw new IllegalArgumentException(
          "%s must be a %s from %d to %d, not '%s'"
              .formatted(
                  Names.of(this), whole ? "whole number" : "number", (long) min, (long) max, text));
    }
    return value;
  }

  private static @Nullable Double numberOrNull(String text) {
    try {
      return new BigDecimal(text.strip()).doubleValue();
    } catch (NumberFormatException e) {
      return null;
    }
  }
}
