package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.BitSet;
import java.util.SplittableRandom;

/** Keeps all gains up to date, so refusing a move, as most are, costs one comparison. */
final class EdgeAnnealer extends Annealer {
  /** Taken off the gain of a vertex in the set, so that it passes no threshold. */
  private static final int IN_SET = 1 << 30;

  private final int[] offsets;
  private final int[] targets;
  private final int[] gain;

  EdgeAnnealer(SearchGraph graph, BitSet start, SplittableRandom random) {
    super(graph, random);
    this.offsets = graph.offsets;
    this.targets = graph.targets;
    this.gain = weights.clone();
    start.stream().forEach(this::insert);
  }

  @Override
  void sweep(int from, int to, int[] thresholds, int shift) {
    for (int v = from; v < to; v++) {
      if (gain[v] >= thresholds[v + shift]) {
        insert(v);
      }
    }
    work += to - from;
  }

  private void insert(int v) {
    moves++;
    for (int i = offsets[v]; gain[v] < weights[v]; i++) {
      int u = targets[i];
      if (contains(u)) {
        gain[u] += IN_SET;
        addToNeighbors(u, weights[u]);
      }
    }
    gain[v] -= IN_SET;
    addToNeighbors(v, -weights[v]);
  }

  @Override
  boolean contains(int v) {
    return gain[v] < -IN_SET / 2;
  }

  private void addToNeighbors(int v, int change) {
    int end = offsets[v + 1];
    for (int i = offsets[v]; i < end; i++) {
      gain[targets[i]] += change;
    }
    work += end - offsets[v];
  }
}
