package dev.bellows.solvers.internal.tree;

import dev.bellows.solvers.internal.search.Incumbent;
import java.util.BitSet;
import java.util.function.UnaryOperator;

/** What a search must beat, and where it leaves the sets that do. */
public interface Goal {
  /** Never falls. When a search is complete, no set outweighs the value that this then has. */
  long toBeat();

  /** Takes an independent set that a search has found to have at least this weight. */
  void accept(BitSet set, long weight);

  /** Returns the goal of beating both the incumbent and the target. */
  static Goal of(Incumbent incumbent, long target) {
    return new Goal() {
      @Override
      public long toBeat() {
        return Math.max(target, incumbent.toBeat());
      }

      @Override
      public void accept(BitSet set, long weight) {
        // A search drops a branch once it has handed in its set, so a light set would end in a
        // bound that is too low, with no set left to disprove it.
        long real = incumbent.graph().weightOf(set);
        if (real < weight) {
          throw new IllegalStateException(
              "an exact search gave a set that weighs %s, not %s".formatted(real, weight));
        }
        incumbent.absorb(set);
      }
    };
  }

  /** Returns this goal for a smaller graph, whose sets gain at least the offset by the lift. */
  default Goal below(long offset, UnaryOperator<BitSet> lift) {
    Goal above = this;
    return new Goal() {
      @Override
      public long toBeat() {
        long toBeat = above.toBeat();
        return offset < 0 && toBeat > Long.MAX_VALUE + offset ? Long.MAX_VALUE : toBeat - offset;
      }

      @Override
      public void accept(BitSet set, long weight) {
        above.accept(lift.apply(set), weight + offset);
      }
    };
  }
}
