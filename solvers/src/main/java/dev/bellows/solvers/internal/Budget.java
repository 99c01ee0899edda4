package dev.bellows.solvers.internal;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** A span of time that starts on creation and can be cut short. */
final class Budget {
  private final long started = System.nanoTime();
  private final long nanos;
  private final BooleanSupplier cancelled;

  Budget(Duration limit, BooleanSupplier cancelled) {
    this.nanos = NANOSECONDS.convert(limit);
    this.cancelled = cancelled;
  }

  /** Returns a budget that starts now and ends after {@code limit}, or with this one. */
  Budget slice(Duration limit) {
    return new Budget(limit, this::spent);
  }

  boolean spent() {
    return System.nanoTime() - started >= nanos || cancelled.getAsBoolean();
  }
}
