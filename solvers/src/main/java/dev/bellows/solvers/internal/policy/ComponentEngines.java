package dev.bellows.solvers.internal.policy;

import java.util.List;
import java.util.function.BooleanSupplier;

/** The accounts of the engines on one component. */
final class ComponentEngines<C extends Contender> {
  final ViewQueue<C> view;
  final List<Account<C>> accounts;
  final BooleanSupplier done;

  /** Work is divided between components by this, so that a large one cannot starve the small. */
  final double size;

  double work;

  /** The work for its size when it was last queued. */
  double rank;

  ComponentEngines(ViewQueue<C> view, int vertices, List<C> engines, BooleanSupplier done) {
    this.view = view;
    this.accounts = engines.stream().map(Account::new).toList();
    this.done = done;
    this.size = Math.sqrt(vertices);
  }

  /** Returns whether it is open, and some engine could work on its bound. */
  boolean isProving() {
    return !done.getAsBoolean() && accounts.stream().anyMatch(Account::proves);
  }
}
