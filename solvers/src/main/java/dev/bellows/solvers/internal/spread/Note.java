package dev.bellows.solvers.internal.spread;

import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What one of the workers on a kernel tells the others. A component goes by a fingerprint of its
 * vertices.
 */
public sealed interface Note {
  /** The split whose parts are the kernel's components, the largest first. */
  long COMPONENTS = 0;

  /** A set of a component, unless the news is only the bound that {@code engine} has proved. */
  record Finding(long component, @Nullable BitSet set, long weight, long upperBound, String engine)
      implements Note {}

  /**
   * Divides a problem: subproblem i takes vertex i and none before it, and the last takes none of
   * them. That leaves out no set, whichever vertices they are.
   *
   * @param parent the split of which {@code subproblem} is divided, or {@link #COMPONENTS} for the
   *     whole component
   * @param search the number of the exact search that suits the subproblems
   * @param grainSeconds a subproblem that looks longer is split again
   */
  record Split(
      long id,
      long component,
      long parent,
      int subproblem,
      List<Integer> vertices,
      int search,
      double grainSeconds,
      double forecastSeconds)
      implements Note {
    public int parts() {
      return vertices.size() + 1;
    }
  }

  /** A bid for parts that nobody has, or only the silent member whom it {@code replaces}. */
  record Claim(long split, int from, int to, @Nullable String replaces) implements Note {}

  /** Ends a claim. No set of its parts is above the bound; without one, they are given back. */
  record Outcome(long split, int from, int to, @Nullable Long upperBound, double seconds)
      implements Note {}
}
