package dev.bellows.solvers.internal.search;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.function.BooleanSupplier;

/** A span of time that starts on creation and can be cut short. */
public final class Budget {
  private final long started = System.nanoTime();
  private final long nanos;
  private final BooleanSupplier cancelled;

  public Budget(Duration limit, BooleanSupplier cancelled) {
    this.nanos = NANOSECONDS.convert(limit);
    this.cancelled = cancelled;
  }

  public static Budget endless(BooleanSupplier cancelled) {
    return new Budget(Duration.ofNanos(Long.MAX_VALUE), cancelled);
  }

  /** Returns a budget that starts now and ends after {@code limit}, or with this one. */
  public Budget slice(Duration limit) {
    Duration left = left();
    return new Budget(limit.compareTo(left) < 0 ? limit : left, cancelled);
  }

  /** Returns a budget for that fraction of the time that is left. */
  public Budget share(double fraction) {
    return slice(Duration.ofNanos((long) (fraction * left().toNanos())));
  }

  /** Returns the rest of this budget, which also ends once {@code done} is true. */
  public Budget until(BooleanSupplier done) {
    return new Budget(left(), () -> done.getAsBoolean() || cancelled.getAsBoolean());
  }

  public Duration left() {
    return Duration.ofNanos(Math.max(nanos - (System.nanoTime() - started), 0));
  }

  public double secondsLeft() {
    return left().toNanos() / 1e9;
  }

  public boolean spent() {
    return System.nanoTime() - started >= nanos || cancelled.getAsBoolean();
  }
}
