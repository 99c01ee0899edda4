package dev.bellows.solvers.internal.dense;

import java.util.List;

/**
 * How the dense search goes about a graph. None is best everywhere, so they are raced.
 *
 * @param failures as in {@link Pruner#prune}
 */
public record Tactic(RootOrder order, int failures, Sorting sorting) {
  /** What the vertices are sorted by when a node is renumbered. */
  enum Sorting {
    NONE,
    DEGREE,
    DEGREE_AND_WEIGHT
  }

  /** Propagation is essential where cliques are small, and costs what it saves where large. */
  public static final Tactic THOROUGH =
      new Tactic(RootOrder.DEGENERACY, 6, Sorting.DEGREE_AND_WEIGHT);

  public static final List<Tactic> ALL =
      List.of(
          new Tactic(RootOrder.DEGENERACY, 0, Sorting.DEGREE_AND_WEIGHT),
          THOROUGH,
          new Tactic(RootOrder.DEGENERACY, 1, Sorting.DEGREE),
          new Tactic(RootOrder.PARTITION, 6, Sorting.NONE));
}
