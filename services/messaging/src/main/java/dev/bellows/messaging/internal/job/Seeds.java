package dev.bellows.messaging.internal.job;

/** Seeds travel as text, because Avro readers in JavaScript refuse a long above 2^53. */
public final class Seeds {
  private Seeds() {}

  /** Returns the seed of a job's settings. */
  public static long parse(String seed) {
    try {
      return Long.parseLong(seed);
    } catch (NumberFormatException e) {
      throw new IllegalArgumentException("the seed must be a 64-bit whole number, not " + seed, e);
    }
  }
}
