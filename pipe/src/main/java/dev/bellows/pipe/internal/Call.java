package dev.bellows.pipe.internal;

import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * A request that is being answered.
 *
 * @param progress sends a body to the client, ahead of the result
 */
record Call(Decoder in, BooleanSupplier cancelled, Consumer<Encoder> progress) {
  /** As good as no limit, and still a number of nanoseconds that sums do not overflow. */
  private static final double MOST_SECONDS = 1e9;

  static Duration seconds(String text) {
    return Duration.ofNanos((long) (Math.min(Double.parseDouble(text), MOST_SECONDS) * 1e9));
  }

  static IllegalArgumentException unknown(String option) {
    return new IllegalArgumentException("there is no option " + option);
  }
}
