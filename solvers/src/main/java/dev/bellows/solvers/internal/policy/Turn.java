package dev.bellows.solvers.internal.policy;

/** A decision of the {@link Policy}: who works next, for how long, and on how many threads. */
public final class Turn<C extends Contender> {
  final ComponentEngines<C> component;
  final Account<C> account;
  final double viewShare;
  final boolean favored;
  private final double length;
  private final int threads;

  Turn(
      ComponentEngines<C> component,
      Account<C> account,
      double viewShare,
      boolean favored,
      double length,
      int threads) {
    this.component = component;
    this.account = account;
    this.viewShare = viewShare;
    this.favored = favored;
    this.length = length;
    this.threads = threads;
  }

  public C contender() {
    return account.contender;
  }

  public int threads() {
    return threads;
  }

  /** Returns the work for each thread. */
  public double length() {
    return length;
  }

  /** Returns the work for all threads together. */
  public double cost() {
    return length * threads;
  }
}
