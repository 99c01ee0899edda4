package dev.bellows.core.internal.engine;

import dev.bellows.core.StopReason;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/** The deadline and the caller's cancellation. Safe to ask from any thread. */
final class Limits {
  private final long start = System.nanoTime();
  private final long timeLimitNanos;
  private final BooleanSupplier cancelled;
  private volatile @Nullable StopReason reason;

  Limits(long timeLimitNanos, BooleanSupplier cancelled) {
    this.timeLimitNanos = timeLimitNanos;
    this.cancelled = cancelled;
  }

  long elapsedNanos() {
    return System.nanoTime() - start;
  }

  /** Whether work must end. Once true, it stays true. */
  boolean reached() {
    if (reason == null) {
      if (cancelled.getAsBoolean()) {
        reason = StopReason.CANCELLED;
      } else if (elapsedNanos() >= timeLimitNanos) {
        reason = StopReason.TIME_LIMIT;
      }
    }
    return reason != null;
  }

  /** The limit that {@link #reached} has seen, if any. */
  @Nullable StopReason reason() {
    return reason;
  }
}
