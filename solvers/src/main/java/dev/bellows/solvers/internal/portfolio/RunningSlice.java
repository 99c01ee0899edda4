package dev.bellows.solvers.internal.portfolio;

import dev.bellows.solvers.internal.policy.Policy;
import dev.bellows.solvers.internal.policy.Turn;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Report;
import dev.bellows.solvers.internal.search.Slice;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/** A turn of the policy while it is carried out, and what has come of it. */
final class RunningSlice {
  /** Even a slice that finds nothing to do costs this, so that every work limit is reached. */
  private static final long LEAST_WORK = 20_000;

  final Turn<EnginePool> turn;
  final EnginePool pool;
  final EnginePool.Copy copy;
  final double start;
  final Budget limit;
  private final double reach;
  private final long weightBefore;
  private final long started = System.nanoTime();

  /** Whether its component needs it no more. */
  volatile boolean needless;

  /** Set under the scheduler's lock, once {@link #run} has returned. */
  boolean ended;

  Report report = new Report(0, false);
  @Nullable ReducedForm smaller;
  long nanos;

  RunningSlice(Turn<EnginePool> turn, double start, Budget whole, double reach) {
    this.turn = turn;
    this.start = start;
    this.reach = reach;
    pool = turn.contender();
    copy = pool.take();
    limit = whole.fork(reach).until(() -> needless);
    weightBefore = copy.draft().weight();
  }

  /**
   * Runs the engine, outside of any lock.
   *
   * @param overtime as {@link Policy#overtime}
   */
  void run(DoubleSupplier overtime) {

    limit.charge(LEAST_WORK);
    report = copy.engine().run(new Slice(pause(overtime), limit, turn.threads(), reach));
    Report.Offer offer = report.offer();
    if (offer != null && Policy.moves(pool.traits(), offer)) {
      smaller = ReducedForm.of(copy.draft(), offer.make().get(), limit);
    }
    nanos = elapsed();
  }

  long elapsed() {
    return System.nanoTime() - started;
  }

  /** When a counted turn will end must be known at its start, so it gets no overtime. */
  private Budget pause(DoubleSupplier overtime) {
    Budget planned = limit.slice(limit.isCounted() ? turn.cost() : turn.length());
    if (limit.isCounted() || !pool.traits().threading().holds()) {
      return planned;
    }
    double left = limit.left();
    return limit.until(
        () -> planned.spent() && limit.left() <= (1 - overtime.getAsDouble()) * left);
  }

  /** Returns how far it has come in the work of one thread. Any thread may ask. */
  double position() {
    return start + limit.passed() / turn.threads();
  }

  boolean gained() {
    return copy.draft().weight() > weightBefore;
  }
}
