package dev.bellows.solvers.internal.dense;

import java.util.Arrays;

/** The pruner for any number of vertices. */
final class WidePruner extends Pruner {
  /** One node ends after this much work, with more branches, so that a search can be stopped. */
  private static final long MOST_WORK = 20_000_000;

  private long[] cliques = {};

  /** The vertices that each step of the trail excluded. */
  private long[] excluded;

  /** The candidates that are paid, or may yet be. */
  private final long[] kept;

  private final long[] possible;
  private final long[] explained;
  private final int[] members;
  private long workLimit;

  WidePruner(int vertices) {
    super(vertices);
    int words = BitGraph.wordsFor(vertices);
    excluded = new long[words];
    kept = new long[words];
    possible = new long[words];
    explained = new long[words];
    members = new int[vertices];
  }

  @Override
  int prune(BitGraph graph, long[] candidates, long slack, int failures, long[] branching) {
    workLimit = work + MOST_WORK;
    System.arraycopy(candidates, 0, branching, 0, graph.words);
    cover(graph, slack, branching);
    if (failures > 0 && cliqueCount > 0) {
      System.arraycopy(candidates, 0, kept, 0, graph.words);
      reason(graph, failures, branching);
    }
    return graph.count(branching);
  }

  private void cover(BitGraph graph, long slack, long[] unpaid) {
    System.arraycopy(graph.weights, 0, residual, 0, graph.size);
    work += 30 + graph.size / 8;
    cliqueCount = 0;
    // A checker makes the whole cover.
    for (long left = slack; left > 0 && (work < workLimit || log != null); ) {
      if (cliques.length < (cliqueCount + 2) * graph.words) {
        cliques = Arrays.copyOf(cliques, 2 * (cliqueCount + 2) * graph.words);
        excluded = new long[cliques.length];
      }
      int size = growClique(graph, unpaid);
      if (size == 0) {
        return;
      }
      long charge = left;
      for (int i = 0; i < size; i++) {
        charge = least(charge, residual[members[i]]);
      }
      for (int i = 0; i < size; i++) {
        int v = members[i];
        residual[v] -= charge;
        unpaid[v >>> 6] ^= (1L << v) & ((residual[v] - 1) >> 63);
      }
      charges[cliqueCount++] = charge;
      left -= charge;
      work += 15 + (long) graph.words * (4 + size / 2) + 4L * size;
    }
  }

  /** Grows the next clique a word at a time, and returns its size. */
  private int growClique(BitGraph graph, long[] unpaid) {
    long[] rows = graph.rows;
    int words = graph.words;
    int size = 0;
    for (int word = 0; word < words; word++) {
      long fit = unpaid[word];
      for (int i = 0; i < size && fit != 0; i++) {
        fit &= rows[members[i] * words + word];
      }
      long in = 0;
      while (fit != 0) {
        int v = 64 * word + Long.numberOfTrailingZeros(fit);
        in |= fit & -fit;
        members[size++] = v;
        fit &= rows[v * words + word];
      }
      cliques[cliqueCount * words + word] = in;
    }
    return size;
  }

  private void reason(BitGraph graph, int failures, long[] branching) {
    int failuresLeft = failures;
    for (int word = 0; word < graph.words; word++) {
      for (long rest = branching[word]; rest != 0 && failuresLeft > 0; rest &= rest - 1) {
        if (payByConflicts(graph, 64 * word + Long.numberOfTrailingZeros(rest))) {
          branching[word] ^= rest & -rest;
        } else {
          failuresLeft--;
          kept[word] ^= rest & -rest;
        }
      }
    }
  }

  @Override
  int propagate(BitGraph graph, int v) {
    int words = graph.words;
    System.arraycopy(kept, 0, possible, 0, words);
    exclude(graph, v, 0);
    int count = 0;
    for (int c = 0; c < cliqueCount; c++) {
      pending[count] = c;
      count += (int) (-charges[c] >>> 63);
    }
    int steps = 0;
    for (int stepsBefore = -1; steps > stepsBefore && work < workLimit; ) {
      stepsBefore = steps;
      work += 30 + (long) count * (1 + words);
      int stillPending = 0;
      for (int i = 0; i < count; i++) {
        int c = pending[i];
        int left = 0;
        for (int word = 0; word < words && left < 2; word++) {
          left += Long.bitCount(cliques[c * words + word] & possible[word]);
        }
        if (left > 1) {
          pending[stillPending++] = c;
        } else if (left == 0) {
          return explain(words, c, steps);
        } else if (exclude(graph, onlyMember(words, c), steps)) {
          trail[steps++] = c;
        }
      }
      count = stillPending;
    }
    return 0;
  }

  private int onlyMember(int words, int c) {
    int word = 0;
    while ((cliques[c * words + word] & possible[word]) == 0) {
      word++;
    }
    return 64 * word + Long.numberOfTrailingZeros(cliques[c * words + word] & possible[word]);
  }

  /** Excludes the neighbours of v, and returns whether any was still possible. */
  private boolean exclude(BitGraph graph, int v, int step) {
    int words = graph.words;
    long any = 0;
    for (int word = 0; word < words; word++) {
      long out = possible[word] & graph.rows[v * words + word];
      possible[word] ^= out;
      excluded[step * words + word] = out;
      any |= out;
    }
    work += 15 + 2L * words;
    return any != 0;
  }

  /** Collects the empty clique, and those of the trail that had a part in emptying it. */
  private int explain(int words, int empty, int steps) {
    System.arraycopy(cliques, empty * words, explained, 0, words);
    int count = 0;
    conflict[count++] = empty;
    for (int step = steps - 1; step >= 0; step--) {
      long hit = 0;
      for (int word = 0; word < words; word++) {
        hit |= explained[word] & excluded[step * words + word];
      }
      if (hit != 0) {
        conflict[count++] = trail[step];
        for (int word = 0; word < words; word++) {
          explained[word] |= cliques[trail[step] * words + word];
        }
      }
    }
    return count;
  }
}
