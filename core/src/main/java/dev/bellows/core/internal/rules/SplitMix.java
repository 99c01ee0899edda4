package dev.bellows.core.internal.rules;

/** The SplitMix64 generator. Its whole state is one number, so an application can be replayed. */
public final class SplitMix {
  private long state;

  public SplitMix(long seed) {
    state = seed;
  }

  public long state() {
    return state;
  }

  public void setState(long newState) {
    state = newState;
  }

  public long nextLong() {
    state += 0x9E3779B97F4A7C15L;
    long z = (state ^ state >>> 30) * 0xBF58476D1CE4E5B9L;
    z = (z ^ z >>> 27) * 0x94D049BB133111EBL;
    return z ^ z >>> 31;
  }

  /** A number from 0 up to, but without, {@code bound}. */
  public int below(int bound) {
    return (int) (((nextLong() >>> 32) * bound) >>> 32);
  }

  /** A number from {@code low} to {@code high}, both included and positive. */
  public long between(long low, long high) {
    return low + (nextLong() >>> 1) % (high - low + 1);
  }

  public boolean chance(double probability) {
    return (nextLong() >>> 11) * 0x1p-53 < probability;
  }
}
