package dev.bellows.cli.internal.soak;

import dev.bellows.cli.internal.Report;
import java.io.IOException;
import java.time.Duration;

/** One part of the soak. */
interface Trial {
  /** Runs on a new broker, puts its figures in {@code report}, and says if the target is met. */
  boolean run(ResultChecker checker, long seed, Report report)
      throws IOException, InterruptedException;

  static Duration since(long nanoTime) {
    return Duration.ofNanos(System.nanoTime() - nanoTime);
  }

  static double seconds(Duration time) {
    return time.toMillis() / 1e3;
  }
}
