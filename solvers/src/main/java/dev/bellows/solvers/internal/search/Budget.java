package dev.bellows.solvers.internal.search;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import dev.bellows.solvers.SolverOptions;
import java.time.Duration;
import java.util.function.BooleanSupplier;

/**
 * What a search may spend, and the count of the work that it does. It starts on creation, and can
 * be cut short.
 *
 * <p>Amounts are seconds on the clock, or in a <em>counted</em> budget units of work. The clock can
 * then end the whole solve, but steers nothing. Work is charged in billionths of a unit, so about
 * nanoseconds, and by one thread at a time.
 */
public final class Budget {
  private static final long UNCOUNTED = Long.MAX_VALUE;

  private static final class Meter {
    volatile long work;
    volatile long reserved;
  }

  private final long started = System.nanoTime();
  private final long nanos;
  private final Meter meter;
  private final long workEnd;
  private final BooleanSupplier cancelled;

  public Budget(Duration limit, BooleanSupplier cancelled) {
    this(NANOSECONDS.convert(limit), new Meter(), UNCOUNTED, cancelled);
  }

  private Budget(long nanos, Meter meter, long workEnd, BooleanSupplier cancelled) {
    this.nanos = nanos;
    this.meter = meter;
    this.workEnd = workEnd;
    this.cancelled = cancelled;
  }

  public static Budget of(SolverOptions options, BooleanSupplier cancelled) {
    Budget time =
        options.clockLimit().map(limit -> new Budget(limit, cancelled)).orElse(endless(cancelled));
    return options.workLimit().isPresent()
        ? time.counting(options.workLimit().getAsDouble())
        : time;
  }

  public static Budget endless(BooleanSupplier cancelled) {
    return new Budget(Long.MAX_VALUE, new Meter(), UNCOUNTED, cancelled);
  }

  /** Returns the rest of this budget as a counted one, with a count of its own. */
  public Budget counting(double work) {
    return new Budget(nanosLeft(), new Meter(), billionths(work), cancelled);
  }

  /** Half of the range is left for the sum with what has been charged. */
  private static long billionths(double amount) {
    return Math.min((long) (1e9 * amount), Long.MAX_VALUE / 2);
  }

  public boolean isCounted() {
    return workEnd != UNCOUNTED;
  }

  /** Returns a budget that starts now and ends after {@code amount}, or with this one. */
  public Budget slice(double amount) {
    return isCounted()
        ? new Budget(
            nanosLeft(), meter, Math.min(workEnd, meter.work + billionths(amount)), cancelled)
        : new Budget(Math.min(nanosLeft(), billionths(amount)), meter, UNCOUNTED, cancelled);
  }

  /** Returns a budget for that fraction of what is left. */
  public Budget share(double fraction) {
    return slice(fraction * left());
  }

  /** Like {@link #slice}, for another thread. Its work is for the caller to charge to this one. */
  public Budget fork(double amount) {
    return isCounted()
        ? counting(Math.min(amount, left()))
        : new Budget(Math.min(nanosLeft(), billionths(amount)), new Meter(), UNCOUNTED, cancelled);
  }

  /** Returns the rest of this budget, which also ends once {@code done} is true. */
  public Budget until(BooleanSupplier done) {
    return new Budget(
        nanosLeft(), meter, workEnd, () -> done.getAsBoolean() || cancelled.getAsBoolean());
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer.
  public void charge(long work) {
    meter.work += work;
  }

  /** Returns the work that has been charged, also through slices of this budget. */
  public long work() {
    return meter.work;
  }

  /** Lets the rest of a counted budget pass at once, for a step that cannot tell how far it is. */
  public void reserve() {
    meter.reserved = workEnd;
  }

  /** Returns the units that have been charged or reserved. Any thread may ask. */
  public double passed() {
    return Math.max(meter.work, meter.reserved) / 1e9;
  }

  public double left() {
    return (isCounted() ? Math.max(workEnd - meter.work, 0) : nanosLeft()) / 1e9;
  }

  private long nanosLeft() {
    return Math.max(nanos - (System.nanoTime() - started), 0);
  }

  public boolean spent() {
    return meter.work >= workEnd || interrupted();
  }

  /** Returns whether the clock or a cancellation has ended it. Any thread may ask. */
  public boolean interrupted() {
    return System.nanoTime() - started >= nanos || cancelled.getAsBoolean();
  }
}
