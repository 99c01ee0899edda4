package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * An independent set under change. It keeps the gain of every insertion up to date, and journals
 * its changes so that they can be undone at the cost of making them.
 */
final class WorkingSet {
  private final SearchGraph graph;
  private final boolean[] contains;

  /** A vertex's weight less that of its neighbours in the set. */
  private final long[] gain;

  /** How many neighbours in the set a vertex has. */
  private final int[] tightness;

  /** The exclusive or of those neighbours, which is the neighbour itself where there is one. */
  private final int[] blockers;

  private final IntArrayList journal = new IntArrayList();
  private long weight;
  private long work;
  private long flips;

  WorkingSet(SearchGraph graph, BitSet start) {
    this.graph = graph;
    this.contains = new boolean[graph.vertexCount];
    this.gain = graph.weights.clone();
    this.tightness = new int[graph.vertexCount];
    this.blockers = new int[graph.vertexCount];
    start.stream().forEach(this::flip);
  }

  boolean contains(int v) {
    return contains[v];
  }

  BitSet vertices() {
    BitSet vertices = new BitSet(contains.length);
    for (int v = 0; v < contains.length; v++) {
      vertices.set(v, contains[v]);
    }
    return vertices;
  }

  long weight() {
    return weight;
  }

  /** Returns what {@link #insert} of v would add to the weight. */
  long gain(int v) {
    return gain[v];
  }

  int tightness(int v) {
    return tightness[v];
  }

  /** Returns the only neighbour in the set of a vertex of tightness 1. */
  int blocker(int v) {
    return blockers[v];
  }

  /** Returns a running count of the edges visited. */
  long work() {
    return work;
  }

  long flips() {
    return flips;
  }

  /** Adds v, which is outside the set, and evicts its neighbours. */
  void insert(int v) {
    for (int i = graph.offsets[v]; tightness[v] > 0; i++) {
      int u = tightness[v] == 1 ? blockers[v] : graph.targets[i];
      if (contains[u]) {
        journal.add(u);
        flip(u);
      }
    }
    journal.add(v);
    flip(v);
  }

  /** Returns the number of changes since the last {@link #commit}. */
  int changes() {
    return journal.size();
  }

  /** Returns the vertex that a change added or evicted. */
  int changed(int change) {
    return journal.getInt(change);
  }

  /** Undoes all but so many changes. */
  void rollBackTo(int changes) {
    while (journal.size() > changes) {
      flip(journal.popInt());
    }
  }

  void commit() {
    journal.clear();
  }

  private void flip(int v) {
    contains[v] = !contains[v];
    int step = contains[v] ? 1 : -1;
    long delta = step * graph.weights[v];
    weight += delta;
    work += graph.degree(v);
    flips++;
    for (int i = graph.offsets[v], end = graph.offsets[v + 1]; i < end; i++) {
      int u = graph.targets[i];
      gain[u] -= delta;
      tightness[u] += step;
      blockers[u] ^= v;
    }
  }
}
