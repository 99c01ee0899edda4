package dev.bellows.bench.internal.soak;

import java.io.IOException;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

/** One part of the soak. */
interface Trial {

  /** What a trial has measured. */
  final class Figures {
    final Map<String, Object> keys = new LinkedHashMap<>();
    String text = "";

    Figures put(String key, Object value) {
      keys.put(key, value);
      return this;
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
    void line(String format, Object... arguments) {
      text = String.format(Locale.US, format, arguments);
    }
  }

  /**
   * Runs on a new broker, puts what it measures in {@code figures}, and says if the target is met.
   */
  boolean run(ResultChecker checker, long seed, Figures figures)
      throws IOException, InterruptedException;

  static Duration since(long nanoTime) {
    return Duration.ofNanos(System.nanoTime() - nanoTime);
  }

  static double seconds(Duration time) {
    return time.toMillis() / 1e3;
  }
}
