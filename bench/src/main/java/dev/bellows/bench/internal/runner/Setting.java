package dev.bellows.bench.internal.runner;

import dev.bellows.core.internal.io.Display;
import java.time.Duration;
import java.util.Optional;

/**
 * What a run is given, apart from its graph and seed.
 *
 * @param name a preset, or the peer's name
 */
public record Setting(String name, boolean peer, int threads, Optional<Duration> timeLimit) {
  /** Returns the time limit as a plain number of seconds, or nothing. */
  public String limitText() {
    return timeLimit.map(Display::plainSeconds).orElse("");
  }

  /** Adds the thread count to a name, unless it is 0. */
  public static String withThreads(String name, int threads) {
    return name + (threads == 0 ? "" : ", " + threads + (threads == 1 ? " thread" : " threads"));
  }

  public String label() {
    return withThreads(name, threads) + (timeLimit.isEmpty() ? "" : ", " + limitText() + " s");
  }
}
