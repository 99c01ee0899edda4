package dev.bellows.core.internal.io;

import java.math.BigDecimal;
import java.time.Duration;

/** Times and users' text, as every result and table shows them. */
public final class Display {
  private Display() {}

  /** Returns the time in seconds, to the microsecond. */
  public static double seconds(Duration time) {
    return Math.round(time.toNanos() / 1e3) / 1e6;
  }

  /** Returns the seconds without an exponent or trailing zeros. */
  public static String plainSeconds(Duration time) {
    return BigDecimal.valueOf(seconds(time)).stripTrailingZeros().toPlainString();
  }

  /** Returns the text without control characters, which a terminal would obey. */
  public static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cf}]", "?");
  }
}
