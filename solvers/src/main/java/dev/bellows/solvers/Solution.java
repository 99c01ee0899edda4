package dev.bellows.solvers;

import java.util.BitSet;

/**
 * An independent set, and how far from the optimum it can be.
 *
 * @param vertices the set
 * @param weight its total weight
 * @param upperBound no independent set of the graph weighs more
 */
public record Solution(BitSet vertices, long weight, long upperBound) {
  /** Copies the set, and refuses a bound below the weight. */
  public Solution {
    if (upperBound < weight) {
      throw new IllegalArgumentException(
          "the upper bound " + upperBound + " is below the weight " + weight);
    }
    vertices = (BitSet) vertices.clone();
  }

  /** Returns a copy of the set. */
  @Override
  public BitSet vertices() {
    return (BitSet) vertices.clone();
  }

  /** Returns whether the set is proved to be of maximum weight. */
  public boolean optimal() {
    return weight == upperBound;
  }
}
