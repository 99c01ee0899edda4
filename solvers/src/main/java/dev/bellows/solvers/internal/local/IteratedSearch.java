package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * One thread's iterated local search: force a few nearby vertices into the set, descend, and undo
 * it all if the set got lighter. An iteration costs what it touches, whatever the graph's size.
 */
final class IteratedSearch {
  private static final int MAX_PATH = 32;
  private static final int MAX_SCATTER = 8;
  private static final long WORK_BETWEEN_POLLS = 1 << 14;

  /** With the descent's search for moves, which grows with the changes. */
  private static final long WORK_PER_EDGE = 3;

  private static final long WORK_PER_FLIP = 70;

  private final SearchGraph graph;
  private final SplittableRandom random;
  private final WorkingSet set;
  private final Descent descent;

  /** The vertices that the current alternating path has inserted hold its number. */
  private final int[] onPath;

  private int path;

  IteratedSearch(SearchGraph graph, BitSet start, SplittableRandom random) {
    this.graph = graph;
    this.random = random;
    this.set = new WorkingSet(graph, start);
    this.descent = new Descent(graph, set, random);
    this.onPath = new int[graph.vertexCount];
    for (int v = 0; v < graph.vertexCount; v++) {
      descent.enqueue(v);
    }
  }

  /** Descends, then iterates until about {@code work} edges are visited or the budget is spent. */
  BitSet run(long work, Budget budget) {
    long steps = 0;
    long nextPoll = 0;
    long charged = 0;
    while (true) {
      if (++steps + set.work() >= nextPoll) {
        budget.charge(cost(steps) - charged);
        charged = cost(steps);
        if (budget.spent()) {
          break;
        }
        nextPoll = steps + set.work() + WORK_BETWEEN_POLLS;
      }
      // The first descent spans the whole graph, so it goes step by step, within the budget.
      if (!descent.step(Descent.NO_PIN)) {
        if (steps + set.work() >= work) {
          break;
        }
        iterate();
      }
      set.commit();
    }
    budget.charge(cost(steps) - charged);
    return set.vertices();
  }

  private long cost(long steps) {
    return WORK_PER_EDGE * set.work() + WORK_PER_FLIP * (steps + set.flips());
  }

  private void iterate() {
    int v = random.nextInt(graph.vertexCount);
    if (set.contains(v)) {
      v = randomNeighbor(v);
    }
    if (graph.degree(v) == 0) {
      return;
    }
    long before = set.weight();
    set.insert(v);
    int pin = v;
    if (random.nextBoolean()) {
      extendAlternatingPath(v);
    } else {
      pin = scatter(v);
    }
    descent.enqueueAround(0);
    descent.run(pin);
    descent.run(Descent.NO_PIN);
    if (set.weight() < before) {
      set.rollBackTo(0);
    }
  }

  /** Forces in some vertices a short walk away from v, and returns the last of them. */
  private int scatter(int v) {
    int last = v;
    for (int left = random.nextInt(1 + random.nextInt(MAX_SCATTER)); left > 0; left--) {
      int evicted = set.changed(random.nextInt(set.changes()));
      int u = randomNeighbor(random.nextBoolean() ? evicted : randomNeighbor(evicted));
      if (!set.contains(u)) {
        set.insert(u);
        last = u;
      }
    }
    return last;
  }

  /** Keeps refilling the gap that the last eviction left, then returns to the best point. */
  private void extendAlternatingPath(int start) {
    if (++path == Integer.MAX_VALUE) {
      Arrays.fill(onPath, 0);
      path = 1;
    }
    onPath[start] = path;
    long bestWeight = set.weight();
    int bestChanges = set.changes();
    for (int length = 0; length < MAX_PATH && set.changes() >= 2; length++) {
      int evicted = set.changed(set.changes() - 2);
      int next = set.contains(evicted) ? -1 : replacementFor(evicted);
      if (next < 0) {
        break;
      }
      set.insert(next);
      onPath[next] = path;
      if (set.weight() >= bestWeight) {
        bestWeight = set.weight();
        bestChanges = set.changes();
      }
    }
    set.rollBackTo(bestChanges);
  }

  /** Returns a neighbour of high gain that evicts at most one vertex, off the path; or -1. */
  private int replacementFor(int evicted) {
    int best = -1;
    double bestScore = Double.NEGATIVE_INFINITY;
    for (int i = graph.offsets[evicted], end = graph.offsets[evicted + 1]; i < end; i++) {
      int u = graph.targets[i];
      int tightness = set.tightness(u);
      if (tightness > 1 || set.contains(u) || (tightness == 1 && onPath[set.blocker(u)] == path)) {
        continue;
      }
      double score = set.gain(u) + random.nextDouble() * graph.weights[evicted] / 2;
      if (score > bestScore) {
        bestScore = score;
        best = u;
      }
    }
    return best;
  }

  private int randomNeighbor(int v) {
    int degree = graph.degree(v);
    return degree == 0 ? v : graph.targets[graph.offsets[v] + random.nextInt(degree)];
  }
}
