package dev.bellows.cli.internal.local;

import java.time.Duration;

/** Measures the time since it was made. */
final class Stopwatch {
  private final long started = System.nanoTime();

  Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - started);
  }

  /** Returns what is left of a time that began when this was made. */
  Duration leftOf(Duration limit) {
    Duration left = limit.minus(elapsed());
    return left.isNegative() ? Duration.ZERO : left;
  }
}
