package dev.bellows.solvers.internal.portfolio;

import dev.bellows.solvers.internal.policy.Outcome;
import dev.bellows.solvers.internal.policy.Policy;
import dev.bellows.solvers.internal.policy.Turn;
import dev.bellows.solvers.internal.policy.ViewQueue;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Statistics;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.locks.Condition;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * Carries out the turns of the {@link Policy} on threads. What a slice has found is
 * <em>committed</em> to its component at its end, and only then are new turns begun.
 *
 * <p>Under a time limit, slices are committed as they end. In a counted budget they are committed
 * in the order of their work: as if each thread did a unit a second. So a slice that has ended
 * waits until all others have counted past its end, and every decision sees the same state in every
 * run.
 */
final class Scheduler {
  private static final long POLL_NANOS = 100_000;

  /** An exchange visits all engines, so each commit pays for a visit to so many. */
  private static final int ENGINES_PER_EXCHANGE = 256;

  /** What a look at the running engines still counts for at the next. */
  private static final double FADING = 0.85;

  /** Passes sets and bounds between the components. */
  interface Exchange {
    void run(double now);
  }

  private final Policy<EnginePool> policy;
  private final int threads;
  private final Budget budget;
  private final Exchange exchange;
  private final Statistics statistics = new Statistics();
  private final Map<EngineName, Double> lately = new EnumMap<>(EngineName.class);
  private final Lock lock = new ReentrantLock();
  private final Condition changed = lock.newCondition();
  private final List<EnginePool> pools = new ArrayList<>();

  /** In the order in which they were begun. */
  private final List<RunningSlice> running = new ArrayList<>();

  private final Queue<RunningSlice> ready = new ArrayDeque<>();
  private final long started = System.nanoTime();
  private double now;
  private int commits;
  private boolean begun;

  /** Whether other workers may bring news, so that it neither repeats nor ends for want of work. */
  private boolean spread;

  Scheduler(Policy<EnginePool> policy, int threads, Budget budget, Exchange exchange) {
    this.policy = policy;
    this.threads = threads;
    this.budget = budget;
    this.exchange = exchange;
  }

  void add(ViewQueue<EnginePool> view, Component component, List<EnginePool> engines) {
    locked(
        () -> {
          pools.addAll(engines);
          view.add(component.incumbent().graph().vertexCount(), engines, component::done);
        });
  }

  void spread() {
    spread = true;
  }

  /** Returns the work that is left for all threads, apart from that of the slices that run. */
  double reach() {
    lock.lock();
    try {
      return budget.isCounted()
          ? budget.left()
              - running.stream().mapToDouble(slice -> slice.turn.cost()).reduce(0, Double::sum)
          : budget.left() * threads;
    } finally {
      lock.unlock();
    }
  }

  /** Runs slices on the calling thread until none is left. */
  void work() {
    for (RunningSlice slice = next(null); slice != null; slice = next(slice)) {
      Turn<EnginePool> turn = slice.turn;
      try {
        slice.run(() -> overtime(turn));
      } catch (RuntimeException | Error e) {
        // The other threads must not wait for its end.
        RunningSlice failed = slice;
        locked(() -> running.remove(failed));
        throw e;
      }
    }
  }

  private double overtime(Turn<EnginePool> turn) {
    lock.lock();
    try {
      return policy.overtime(turn);
    } finally {
      lock.unlock();
    }
  }

  private @Nullable RunningSlice next(@Nullable RunningSlice ended) {
    lock.lock();
    try {
      if (ended != null) {
        ended.ended = true;
        if (!running.contains(ended)) {
          ended.pool.giveBack(ended.copy);
        }
      }
      while (true) {
        advance();
        RunningSlice slice = ready.poll();
        if (slice != null || (running.isEmpty() && (!spread || budget.spent()))) {
          changed.signalAll();
          return slice;
        }
        if (running.stream().anyMatch(other -> other.ended)) {
          // The others count on without a signal.
          var unused = changed.awaitNanos(POLL_NANOS);
        } else {
          changed.await();
        }
      }
    } catch (InterruptedException e) {
      throw new IllegalStateException("a solver's own thread was interrupted", e);
    } finally {
      lock.unlock();
    }
  }

  private boolean repeats() {
    return budget.isCounted() && !spread && !budget.interrupted();
  }

  private void advance() {
    for (RunningSlice slice = nextToCommit(); slice != null; slice = nextToCommit()) {
      commit(slice);
      begin();
    }
    if (!begun || !repeats()) {
      begin();
    }
  }

  private @Nullable RunningSlice nextToCommit() {
    if (!repeats()) {
      return running.stream().filter(slice -> slice.ended).findFirst().orElse(null);
    }
    // A position only grows, and is final once its slice has ended.
    return running.stream()
        .min(Comparator.comparingDouble(RunningSlice::position))
        .filter(slice -> slice.ended)
        .orElse(null);
  }

  private void begin() {
    begun = true;
    now = budget.isCounted() ? now : (System.nanoTime() - started) / 1e9;
    for (double reach = reach(); reach > 0 && !budget.spent(); reach = reach()) {
      Turn<EnginePool> turn = policy.next(now, reach);
      if (turn == null) {
        return;
      }
      RunningSlice slice = new RunningSlice(turn, now, budget, reach);
      running.add(slice);
      ready.add(slice);
    }
  }

  private void commit(RunningSlice slice) {
    running.remove(slice);
    now = budget.isCounted() ? Math.max(now, slice.position()) : now;
    EnginePool pool = slice.pool;
    Incumbent incumbent = pool.component.incumbent();
    incumbent.merge(slice.copy.draft());
    long nanos = slice.nanos * slice.turn.threads();
    long work = slice.limit.work();
    count(slice, slice.report.steps(), nanos, work);
    double cost = (budget.isCounted() ? work : nanos) / 1e9;
    policy.finish(
        slice.turn,
        new Outcome(
            cost, work / 1e9, slice.gained(), incumbent.toBeat(), incumbent.bound(), slice.report));
    pool.giveBack(slice.copy);
    if (slice.smaller != null) {
      pool.onSmaller.accept(slice.smaller);
    }
    if (++commits * ENGINES_PER_EXCHANGE >= pools.size() || running.isEmpty()) {
      exchange();
    }
  }

  private void count(RunningSlice slice, long steps, long nanos, long work) {
    statistics.add(slice.pool.name(), steps, nanos, work);
    budget.charge(work);
  }

  private void exchange() {
    commits = 0;
    exchange.run(now);
    for (RunningSlice slice : List.copyOf(running)) {
      slice.needless = slice.pool.component.done();
      if (slice.needless && repeats()) {
        // How far it really is differs from run to run, so it counts up to now and gives nothing.
        double cost = (now - slice.start) * slice.turn.threads();
        running.remove(slice);
        policy.drop(slice.turn, cost);
        count(slice, 0, slice.elapsed() * slice.turn.threads(), (long) (1e9 * cost));
        if (slice.ended) {
          slice.pool.giveBack(slice.copy);
        }
      }
    }
    pools.removeIf(pool -> pool.component.done() && pool.close());
  }

  /**
   * Unless the run is to repeat, takes in what long slices and other workers have found meanwhile.
   */
  void refresh() {
    locked(
        () -> {
          if (!budget.isCounted() || spread) {
            running.stream()
                .filter(slice -> slice.pool.traits().threading().holds())
                .forEach(slice -> slice.pool.component.incumbent().merge(slice.copy.draft()));
            exchange();
          }
          changed.signalAll();
        });
  }

  /**
   * Notes which engines run now, and returns the one that has mostly been seen to in the last
   * calls.
   */
  Optional<EngineName> busiest() {
    lately.replaceAll((engine, score) -> FADING * score);
    locked(
        () ->
            running.forEach(
                slice -> lately.merge(slice.pool.name(), 1.0 * slice.turn.threads(), Double::sum)));
    return lately.entrySet().stream().max(Map.Entry.comparingByValue()).map(Map.Entry::getKey);
  }

  Statistics statistics() {
    return statistics;
  }

  /** Frees the engines, once no thread works any more. */
  void close() {
    locked(() -> pools.forEach(EnginePool::close));
  }

  private void locked(Runnable action) {
    lock.lock();
    try {
      action.run();
    } finally {
      lock.unlock();
    }
  }
}
