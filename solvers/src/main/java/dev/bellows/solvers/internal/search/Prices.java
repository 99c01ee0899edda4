package dev.bellows.solvers.internal.search;

/** What the relaxation says of each vertex. Nobody changes the arrays. */
public final class Prices {
  /** Its fractional value, less its reduced cost. This only guides. */
  public final double[] merit;

  /** No independent set that holds it weighs more. */
  public final long[] boundWith;

  public Prices(double[] merit, long[] boundWith) {
    this.merit = merit;
    this.boundWith = boundWith;
  }
}
