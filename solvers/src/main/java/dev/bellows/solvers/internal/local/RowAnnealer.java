package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.Arrays;
import java.util.BitSet;
import java.util.SplittableRandom;

/** Keeps only the holder of each clique, and sums a gain until it is seen to be too low. */
final class RowAnnealer extends Annealer {
  private static final int WORK_PER_ENTRY = 4;

  private final int[] starts;
  private final int[] rows;

  /** A free clique is held by one more vertex, which weighs nothing. */
  private final int nobody;

  private final int[] holders;
  private final boolean[] contains;

  /** The last look in which a holder was counted, since it may hold several cliques of a vertex. */
  private final long[] counted;

  private long looks;

  RowAnnealer(SearchGraph graph, BitSet start, SplittableRandom random) {
    super(graph, random);
    starts = graph.rowOffsets;
    rows = graph.rows;
    nobody = graph.vertexCount;
    holders = new int[graph.cliques.count()];
    contains = new boolean[nobody];
    counted = new long[nobody];
    Arrays.fill(holders, nobody);
    start.stream().forEach(this::insert);
  }

  @Override
  void sweep(int from, int to, int[] thresholds, int shift) {
    long entries = 0;
    for (int v = from; v < to; v++) {
      int slack = contains[v] ? -1 : weights[v] - thresholds[v + shift];
      looks++;
      for (int i = starts[v]; i < starts[v + 1] && slack >= 0; i++) {
        int holder = holders[rows[i]];
        if (holder != nobody && counted[holder] != looks) {
          counted[holder] = looks;
          slack -= weights[holder];
        }
        entries++;
      }
      if (slack >= 0) {
        insert(v);
      }
    }
    work += WORK_PER_ENTRY * (entries + to - from);
  }

  private void insert(int v) {
    moves++;
    for (int i = starts[v]; i < starts[v + 1]; i++) {
      int holder = holders[rows[i]];
      if (holder != nobody) {
        contains[holder] = false;
        hand(holder, nobody);
      }
    }
    contains[v] = true;
    hand(v, v);
  }

  /** Gives the cliques of v to a new holder. */
  private void hand(int v, int holder) {
    for (int i = starts[v]; i < starts[v + 1]; i++) {
      holders[rows[i]] = holder;
    }
    work += starts[v + 1] - starts[v];
  }

  @Override
  boolean contains(int v) {
    return contains[v];
  }
}
