package dev.bellows.solvers.internal.sweep;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Threads;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Decides the vertices one after another. A state is the set of later vertices that are blocked,
 * with the best weight that blocks just those.
 *
 * <p>A <em>pass</em> decides vertices until the states have about doubled, and then sifts them. It
 * keeps them in parts that fit a core's cache, and each part is a task for any thread. So neither
 * the threads nor the pauses change what is computed.
 */
public final class Sweep {
  private static final double GROWTH = 2;
  private static final int COMPARISONS = 12;
  private static final int PART = 4096;
  private static final int MOST_PARTS = 256;
  private static final int MOST_DECISIONS = 12;

  private final Forecast forecast;
  private final Boundary boundary;
  private final Window window = new Window();
  private final Trails trails = new Trails();
  private final List<Sieve> sieves = new ArrayList<>();
  private final List<Boundary.Decision> decisions = new ArrayList<>();

  /** The parts between passes, and the same after the decisions of a pass. */
  private final List<States> kept = new ArrayList<>();

  private final List<States> grown = new ArrayList<>();

  /** The first tasks of a pass each grow an old part, and the others each sift a new one. */
  private int task;

  private int tasks;
  private int windowSize = 16;
  private long comparisons;
  private long count = 1;
  private int tolerance;
  private boolean exact = true;

  Sweep(Order order) {
    boundary = new Boundary(order);
    forecast = new Forecast(order);
    sieves.add(new Sieve(boundary.used.length, window));
    resize(kept, 1);
    States start = kept.get(0);
    start.reserve(start.stride);
    start.end = start.stride;
  }

  /**
   * Returns a heaviest independent set, or null if that takes more states at a time than allowed,
   * or more than the budget. The graph need not be connected.
   */
  public static @Nullable BitSet solve(SearchGraph graph, int mostStates, Budget budget) {
    Order first = OrderSearch.breadthFirst(graph, Integer.MAX_VALUE / 4, budget);
    OrderSearch orders = new OrderSearch(Objects.requireNonNull(first), new SplittableRandom(0));
    long before = budget.work();
    while (budget.work() - before < 1e8 * Forecast.of(orders.best()) && orders.tries() < 16) {
      orders.improve(budget);
    }
    Sweep sweep = new Sweep(orders.best());
    while (!sweep.isDone()) {
      if (sweep.count > mostStates || budget.spent()) {
        return null;
      }
      sweep.advance(1, budget);
    }
    return sweep.set();
  }

  boolean isBetweenPasses() {
    return task == tasks;
  }

  boolean isDone() {
    return isBetweenPasses() && boundary.step == boundary.order.length;
  }

  /** Returns whether no states have been merged. If some have, the value is only a bound. */
  boolean isExact() {
    return exact;
  }

  /** Makes the next pass merge states if there are more than so many. */
  void mergeAbove(int most) {
    tolerance = count > most ? tolerance + 1 : Math.max(0, tolerance - 1);
    exact &= tolerance == 0;
  }

  /** Returns the work that its proof still needs. */
  double forecast() {
    return exact ? forecast.work() : Engine.NEVER;
  }

  int stride() {
    return kept.get(0).stride;
  }

  int trails() {
    return trails.size();
  }

  int step() {
    return boundary.step;
  }

  /** Returns the states that the last pass has left. */
  long count() {
    return count;
  }

  /** Returns the weight of the best state, once it is done. */
  long value() {
    return kept.get(0).best(States.VALUE);
  }

  BitSet set() {
    return trails.set(kept.get(0).best(States.TRAIL), boundary.order);
  }

  /** Does some milliseconds of work at most, and returns the states of a pass that it ends. */
  long advance(int threads, Budget budget) {
    if (task == tasks) {
      budget.charge(beginPass());
    }
    int phaseEnd = task < grown.size() ? grown.size() : tasks;
    int end = Math.min(phaseEnd, task + 16 * threads);
    int used = Math.min(threads, end - task);
    while (sieves.size() < used) {
      sieves.add(new Sieve(boundary.used.length, window));
    }
    if (task == grown.size()) {
      resize(kept, tasks - grown.size());
    }
    AtomicInteger next = new AtomicInteger(task);
    long[] work = new long[used];
    if (used == 1) {
      work[0] = work(sieves.get(0), next, end);
    } else {
      Threads.each(used, thread -> work[thread] = work(sieves.get(thread), next, end));
    }
    for (int thread = 0; thread < used; thread++) {
      Sieve sieve = sieves.get(thread);
      budget.charge(work[thread] + 2 * sieve.comparisons + 5 * sieve.branches);
      comparisons += sieve.comparisons;
      sieve.comparisons = 0;
      sieve.branches = 0;
    }
    task = end;
    if (task < tasks) {
      return 0;
    }
    budget.charge(endPass());
    return count;
  }

  /** The first part is a fair sample, and shows how many decisions the pass can take. */
  private long beginPass() {
    States sample = load(sieves.get(0), 0);
    double before = sample.count();
    int from = boundary.step;
    decisions.clear();
    do {
      decisions.add(boundary.advance());
      sample.decide(decisions.get(decisions.size() - 1));
    } while (sample.count() < GROWTH * before && decisions.size() < MOST_DECISIONS && !endsLeg());
    window.open(boundary, boundary.near(from, boundary.step, windowSize));
    double expected = count * (sample.count() + 1) / (before + 1);
    int parts = boundary.width == 0 ? 1 : (int) Math.min(1 + expected / PART, MOST_PARTS);
    resize(grown, kept.size());
    grown.get(0).split(sample, window, parts);
    task = 1;
    tasks = grown.size() + parts;
    comparisons = 0;
    long work = 500 + 3 * boundary.arcs + 20L * sample.count();
    boundary.arcs = 0;
    return work;
  }

  private boolean endsLeg() {
    return boundary.step % Trails.LEG == 0 || boundary.step == boundary.order.length;
  }

  private States load(Sieve sieve, int part) {
    sieve.states.end = 0;
    sieve.states.append(kept.get(part), 0, kept.get(part).end);
    return sieve.states;
  }

  private long work(Sieve sieve, AtomicInteger next, int end) {
    States states = sieve.states;
    long work = 0;
    for (int mine = next.getAndIncrement(); mine < end; mine = next.getAndIncrement()) {
      if (mine < grown.size()) {
        load(sieve, mine);
        for (Boundary.Decision decision : decisions) {
          states.decide(decision);
        }
        grown.get(mine).split(states, window, tasks - grown.size());
        work += 20L * states.count();
      } else {
        states.end = 0;
        for (States source : grown) {
          states.appendPart(source, mine - grown.size());
        }
        sieve.sift(kept.get(mine - grown.size()), tolerance);
        work += 40L * states.count();
      }
    }
    return work;
  }

  private long endPass() {
    long before = total(grown);
    count = total(kept);
    forecast.observe(boundary.step, count);
    double excess = (double) comparisons / (COMPARISONS * before);
    windowSize += excess > 2 ? -2 : excess > 1 ? -1 : excess > 0.5 ? 1 : 2;
    windowSize = Math.max(2, Math.min(windowSize, Math.min(64, boundary.width + 4)));
    return endsLeg() ? trails.endLeg(kept) : 0;
  }

  private static long total(List<States> parts) {
    long total = 0;
    for (States part : parts) {
      total += part.count();
    }
    return total;
  }

  private void resize(List<States> parts, int size) {
    while (parts.size() > size) {
      parts.remove(parts.size() - 1);
    }
    while (parts.size() < size) {
      parts.add(new States(boundary.used.length));
    }
  }
}
