package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.SplittableRandom;

/**
 * Climbs to a local optimum with two moves: insert a vertex that outweighs its neighbours in the
 * set, and swap one vertex of the set for several of its neighbours. Only vertices near a change
 * are looked at, in random order.
 */
final class Descent {
  static final int NO_PIN = -1;

  /** Caps the adjacency tests of one swap, which are quadratic in its candidates. */
  private static final int MAX_SWAP_CANDIDATES = 32;

  /** Beyond this, looking for swaps costs far more than all other moves, and seldom finds one. */
  private static final int MOST_SWAP_DEGREE = 128;

  private final SearchGraph graph;
  private final WorkingSet set;
  private final SplittableRandom random;
  private final int[] queue;
  private final boolean[] queued;
  private final IntArrayList heldBack = new IntArrayList();
  private final int[] candidates = new int[MAX_SWAP_CANDIDATES];
  private final int[] chosen = new int[MAX_SWAP_CANDIDATES];
  private int queueSize;

  Descent(SearchGraph graph, WorkingSet set, SplittableRandom random) {
    this.graph = graph;
    this.set = set;
    this.random = random;
    this.queue = new int[graph.vertexCount];
    this.queued = new boolean[graph.vertexCount];
  }

  void enqueue(int v) {
    if (!queued[v]) {
      queued[v] = true;
      queue[queueSize++] = v;
    }
  }

  /** Queues the moves that the set's changes from {@code firstChange} on may have opened. */
  void enqueueAround(int firstChange) {
    for (int change = firstChange; change < set.changes(); change++) {
      int v = set.changed(change);
      if (set.contains(v)) {
        enqueue(v);
        continue;
      }
      for (int i = graph.offsets[v], end = graph.offsets[v + 1]; i < end; i++) {
        int u = graph.targets[i];
        if (set.gain(u) > 0) {
          enqueue(u);
        } else if (set.tightness(u) == 1) {
          enqueue(set.blocker(u));
        }
      }
    }
  }

  /** Makes improving moves that keep {@code pin} in the set. The others stay queued. */
  void run(int pin) {
    while (step(pin)) {}
    while (!heldBack.isEmpty()) {
      enqueue(heldBack.popInt());
    }
  }

  /** Tries the moves at one queued vertex, and returns false if there was none. */
  boolean step(int pin) {
    if (queueSize == 0) {
      return false;
    }
    int index = random.nextInt(queueSize);
    int v = queue[index];
    queue[index] = queue[--queueSize];
    queued[v] = false;

    int firstChange = set.changes();
    if (v == pin) {
      heldBack.add(v);
    } else if (set.contains(v)) {
      if (graph.degree(v) <= MOST_SWAP_DEGREE) {
        swapOut(v);
      }
    } else if (set.gain(v) > 0) {
      if (pin != NO_PIN && graph.adjacent(v, pin)) {
        heldBack.add(v);
      } else {
        set.insert(v);
      }
    } else if (set.tightness(v) == 1) {
      enqueue(set.blocker(v));
    }
    enqueueAround(firstChange);
    return true;
  }

  /** Replaces v by independent neighbours that only v blocks, if they outweigh it. */
  private void swapOut(int v) {
    int count = 0;
    long available = 0;
    for (int i = graph.offsets[v], end = graph.offsets[v + 1]; i < end; i++) {
      int u = graph.targets[i];
      if (set.tightness(u) == 1) {
        available += graph.weights[u];
        candidates[count < candidates.length ? count++ : random.nextInt(count)] = u;
      }
    }
    for (int first = 0; first < count && available > graph.weights[v]; first++) {
      int size = 0;
      long weight = 0;
      for (int i = first; i < count; i++) {
        if (independentOfChosen(candidates[i], size)) {
          chosen[size++] = candidates[i];
          weight += graph.weights[candidates[i]];
        }
      }
      if (weight > graph.weights[v]) {
        for (int i = 0; i < size; i++) {
          set.insert(chosen[i]);
        }
        return;
      }
      available -= graph.weights[candidates[first]];
    }
  }

  private boolean independentOfChosen(int v, int size) {
    for (int i = 0; i < size; i++) {
      if (graph.adjacent(chosen[i], v)) {
        return false;
      }
    }
    return true;
  }
}
