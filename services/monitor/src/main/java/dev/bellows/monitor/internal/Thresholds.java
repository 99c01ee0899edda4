package dev.bellows.monitor.internal;

import java.time.Duration;

/**
 * The times by which the monitor judges a job.
 *
 * @param window over which the shrink rate is taken; a kernel that stays the same for so long has
 *     stalled
 * @param silence how long a worker may send nothing before it counts as silent
 */
public record Thresholds(Duration window, Duration silence) {
  public static final Thresholds DEFAULT =
      new Thresholds(Duration.ofSeconds(10), Duration.ofSeconds(15));

  /** Refuses times that a few events, of which workers send four a second, would not fill. */
  public Thresholds {
    requireASecond("rate-window", window);
    requireASecond("silent-after", silence);
  }

  private static void requireASecond(String name, Duration time) {
    if (time.toSeconds() < 1) {
      throw new IllegalArgumentException(
          name + " must be at least 1 s, not " + time.toMillis() + " ms");
    }
  }
}
