package dev.bellows.solvers.internal.policy;

import static dev.bellows.solvers.internal.search.Engine.NEVER;

import dev.bellows.solvers.internal.search.History;

/** What one engine has had and given. */
final class Account<C extends Contender> {
  final C contender;
  final Traits traits;
  final History bounds = new History();
  double work;

  /** The part of its work that it had as the favourite, which is not held against it later. */
  double favoredWork;

  /** Its work as it has counted it, which is what its forecasts speak of. */
  double countedWork;

  int running;
  double leastSlice;
  boolean hopeful = true;

  /** Its work when it last found a heavier set. */
  double lastGain;

  /** The part of the gap that it would close with as much gain as in the later half of its work. */
  double closing;

  double forecast = NEVER;

  /** The counted work at which the forecast that it was favoured for has proved false. */
  double overdue = NEVER;

  /** Halves with each forecast that has proved false. */
  double trust = 1;

  Account(C contender) {
    this.contender = contender;
    traits = contender.traits();
  }

  boolean canRun() {
    return leastSlice < NEVER && (running == 0 || traits.threading() == Traits.Threading.COPIES);
  }

  /** Returns the work that its proof is believed to need. */
  double expected() {
    // One that has been wrong is not believed to be nearly done.
    return proves() ? Math.max(forecast, trust < 1 ? countedWork / 4 : 0) / trust : NEVER;
  }

  boolean proves() {
    return leastSlice < NEVER
        && (traits.aim() == Traits.Aim.BOUND || traits.aim() == Traits.Aim.BOUND_AND_KERNEL);
  }
}
