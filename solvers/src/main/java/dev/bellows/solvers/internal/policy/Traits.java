package dev.bellows.solvers.internal.policy;

/**
 * All that the {@link Policy} knows of an engine beforehand.
 *
 * @param share its part of the work while it gains, where 1 is usual
 * @param late whether others are likelier to end an easy graph. It then lets them try first, since
 *     each engine is slow until its code is compiled
 */
public record Traits(Aim aim, double share, Threading threading, boolean late) {
  public Traits(Aim aim, double share, Threading threading) {
    this(aim, share, threading, false);
  }

  /** What an engine works for. */
  public enum Aim {
    /** Heavier sets, which come by luck even after a long stall. */
    SET,

    /** A lower bound, or a proof. */
    BOUND,

    /** The same, and its kernels are published. */
    BOUND_AND_KERNEL,

    /** Published kernels alone. */
    KERNEL
  }

  /** How an engine uses threads. */
  public enum Threading {
    ONE,

    /** Each further thread gets a copy of the engine. */
    COPIES,

    /** One slice can have many. */
    MANY,

    /**
     * It cannot pause without losing its work, and has half of the threads while they are spare.
     */
    HOLDS_HALF,

    /** The same on all threads, for an engine without which nothing would be proved. */
    HOLDS_ALL;

    public boolean holds() {
      return this == HOLDS_HALF || this == HOLDS_ALL;
    }
  }
}
