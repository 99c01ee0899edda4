package dev.bellows.solvers.internal.policy;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.function.BooleanSupplier;

/** The components that are being solved under one view of the input. */
public final class ViewQueue<C extends Contender> {
  /** The one that has had the least for its size comes first, and of new ones the smallest. */
  final PriorityQueue<ComponentEngines<C>> components =
      new PriorityQueue<>(
          Comparator.<ComponentEngines<C>>comparingDouble(component -> component.rank)
              .thenComparingDouble(component -> component.size));

  /** The work that it has had, each slice divided by its share at the time. */
  double clock;

  double work;
  boolean heaviest = true;
  boolean tightest = true;

  ViewQueue() {}

  /** Adds a component, whose engines get turns until it is {@code done}. */
  public void add(int vertices, List<C> engines, BooleanSupplier done) {
    components.add(new ComponentEngines<>(this, vertices, engines, done));
  }

  /** Notes whether this view has the best set of all, and whether the best bound. */
  public void rank(boolean hasBestSet, boolean hasBestBound) {
    heaviest = hasBestSet;
    tightest = hasBestBound;
  }
}
