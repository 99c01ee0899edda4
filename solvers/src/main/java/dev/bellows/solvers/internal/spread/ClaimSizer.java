package dev.bellows.solvers.internal.spread;

/**
 * How many parts to claim at once: enough that the way to the others costs little. For one thread
 * at a time.
 */
public final class ClaimSizer {
  public static final double LEAST_SECONDS = 0.2;
  private static final int MOST_PARTS = 1_024;
  private volatile int parts = 1;

  public int parts() {
    return parts;
  }

  public void reset() {
    parts = 1;
  }

  /** Notes how long a claim of {@code count} parts has taken. */
  public void note(int count, double seconds) {
    parts =
        (int)
            Math.max(
                1,
                Math.min(
                    Math.min(MOST_PARTS, 2 * Math.max(count, parts)),
                    count * LEAST_SECONDS / seconds));
  }
}
