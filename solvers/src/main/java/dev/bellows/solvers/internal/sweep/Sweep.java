package dev.bellows.solvers.internal.sweep;

import dev.bellows.core.internal.proof.Steps;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.Engine;
import dev.bellows.solvers.internal.search.Threads;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Decides the vertices one after another. A state is the set of later vertices that are blocked,
 * with the best weight that blocks just those.
 *
 * <p>A <em>pass</em> decides vertices until the states have about doubled, and then sifts them. It
 * keeps them in parts that fit a core's cache, and each part is a task for any thread. So neither
 * the threads nor the pauses change what is computed.
 */
final class Sweep {
  private static final double GROWTH = 2;

  /** The window is kept so wide that a state is compared with about so many others. */
  private static final int COMPARISONS = 12;

  private static final int PART = 4096;
  private static final int MOST_PARTS = 256;
  private static final int MOST_DECISIONS = 8;

  final Order order;
  private final Forecast forecast;
  private final Boundary boundary;
  private final Window window = new Window();
  private final Trails trails = new Trails();
  private final List<Groups> rooms = new ArrayList<>();
  private final List<Boundary.Decision> decisions = new ArrayList<>();
  private final AtomicLong work = new AtomicLong();
  private final AtomicLong comparisons = new AtomicLong();

  /** The parts between passes, and the same after the decisions of a pass. */
  private final List<States> kept = new ArrayList<>();

  private final List<States> grown = new ArrayList<>();

  /** The first tasks of a pass each grow an old part, and the others each sift a new one. */
  private int task;

  private int tasks;
  private int windowSize = 16;
  private long count = 1;
  private int tolerance;
  private boolean exact = true;

  /** If it logs, what the last pass has made of the states of each part. */
  private Steps[] logs = {};

  private final boolean logging;

  Sweep(Order order) {
    this(order, false);
  }

  /** One that logs has no {@link #set}, since its trails tell only of the last pass. */
  Sweep(Order order, boolean logging) {
    this.order = order;
    this.logging = logging;
    boundary = new Boundary(order);
    forecast = new Forecast(order);
    rooms.add(new Groups(boundary.used.length, window));
    resize(kept, 1);
    States start = kept.get(0);
    start.reserve(start.stride);
    start.end = start.stride;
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

  /** Returns the weight of the best state, between passes. */
  long value() {
    return kept.stream()
        .filter(part -> part.end > 0)
        .mapToLong(part -> part.best(States.VALUE))
        .max()
        .orElseThrow();
  }

  List<Steps> logs() {
    return List.of(logs);
  }

  BitSet set() {
    return trails.set(kept.get(0).best(States.TRAIL), boundary.order);
  }

  /** Does some milliseconds of work at most, and returns the states of a pass that it ends. */
  long advance(int threads, Budget budget) {
    if (isBetweenPasses()) {
      budget.charge(beginPass());
    }
    if (task == grown.size()) {
      resize(kept, tasks - grown.size());
    }
    int end = Math.min(task < grown.size() ? grown.size() : tasks, task + 16 * threads);
    int used = Math.min(threads, end - task);
    while (rooms.size() < used) {
      rooms.add(new Groups(boundary.used.length, window));
    }
    AtomicInteger next = new AtomicInteger(task);
    Threads.each(used, thread -> work(rooms.get(thread), next, end));
    budget.charge(work.getAndSet(0));
    task = end;
    if (task < tasks) {
      return 0;
    }
    budget.charge(endPass());
    return count;
  }

  /** The largest part goes first, and shows how many decisions the pass can take. */
  private long beginPass() {
    for (int part = 1; part < kept.size(); part++) {
      if (kept.get(part).end > kept.get(0).end) {
        Collections.swap(kept, 0, part);
      }
    }
    States sample = load(rooms.get(0), 0);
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
    logs = new Steps[logging ? parts : 0];
    task = 1;
    tasks = grown.size() + parts;
    long work = 1500 + 3 * boundary.arcs + 25L * sample.count();
    boundary.arcs = 0;
    return work;
  }

  private boolean endsLeg() {
    return boundary.step % Trails.LEG == 0 || boundary.step == boundary.order.length;
  }

  private States load(Groups room, int part) {
    room.states.end = 0;
    room.states.append(kept.get(part), 0, kept.get(part).end);
    return room.states;
  }

  private void work(Groups room, AtomicInteger next, int end) {
    for (int mine = next.getAndIncrement(); mine < end; mine = next.getAndIncrement()) {
      work.addAndGet(mine < grown.size() ? grow(room, mine) : sift(room, mine - grown.size()));
    }
  }

  private long grow(Groups room, int part) {
    States states = load(room, part);
    for (Boundary.Decision decision : decisions) {
      states.decide(decision);
    }
    grown.get(part).split(states, window, tasks - grown.size());
    return 25L * states.count();
  }

  private long sift(Groups room, int part) {
    room.states.end = 0;
    for (States source : grown) {
      room.states.appendPart(source, part);
    }
    Sieve sieve = new Sieve(room, tolerance);
    if (logging) {
      logs[part] = sieve.log(boundary.step - decisions.size(), decisions.size());
    }
    sieve.sift(kept.get(part));
    comparisons.addAndGet(sieve.comparisons);
    return 50L * room.states.count() + 2 * sieve.comparisons + 5 * sieve.branches;
  }

  private long endPass() {
    long before = total(grown);
    count = total(kept);
    forecast.observe(boundary.step, count);
    double excess = (double) comparisons.getAndSet(0) / (COMPARISONS * before);
    windowSize += excess > 2 ? -2 : excess > 1 ? -1 : excess > 0.5 ? 1 : 2;
    windowSize = Math.max(2, Math.min(windowSize, Math.min(64, boundary.width + 4)));
    if (logging) {
      Trails.number(kept, 0);
      return 0;
    }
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
