package dev.bellows.solvers.internal.dense;

import java.util.Arrays;

/**
 * Copies the candidates of a node into a graph of their own. Its rows are shorter, and it is sorted
 * by the degrees that hold now, so that the vertices hardest to cover come first.
 */
final class Renumbering {
  private static final int BUCKETS = 256;

  private final int[] vertices;
  private final int[] degrees;
  private final int[] keys;

  /** The old number of each vertex of the last subgraph. */
  final int[] order;

  private final int[] index;
  private final float[] scores;
  private final int[] starts = new int[BUCKETS + 1];
  private final long[] all;

  /** A running estimate of the cost, as in {@link Pruner#work}. */
  long work;

  Renumbering(int size) {
    vertices = new int[size];
    degrees = new int[size];
    keys = new int[size];
    order = new int[size];
    index = new int[size];
    scores = new float[size];
    all = new long[BitGraph.wordsFor(size)];
  }

  /** Makes {@code target} the subgraph on {@code subset}. */
  void induce(BitGraph graph, long[] subset, Tactic.Sorting sorting, BitGraph target) {
    int count = list(graph, subset);
    if (sorting != Tactic.Sorting.NONE) {
      sort(graph, count, sorting == Tactic.Sorting.DEGREE_AND_WEIGHT);
    } else {
      System.arraycopy(vertices, 0, order, 0, count);
    }
    target.reset(count);
    target.fill(all);
    for (int v = 0; v < count; v++) {
      index[order[v]] = v;
      target.weights[v] = graph.weights[order[v]];
      target.ids[v] = graph.ids[order[v]];
    }
    for (int v = 0; v < count; v++) {
      // Whichever is shorter gets translated: the neighbours, or the others.
      int degree = degrees[order[v]];
      long flip = 2 * degree > count ? -1 : 0;
      if (target.words == BitGraph.NARROW_WORDS) {
        copyNarrowRow(graph, subset, flip, target, v);
      } else {
        copyWideRow(graph, subset, flip, target, v);
      }
      work += 20 + 3L * graph.words + Math.min(degree, count - degree);
    }
  }

  private int list(BitGraph graph, long[] subset) {
    int words = graph.words;
    int count = 0;
    for (int word = 0; word < words; word++) {
      for (long rest = subset[word]; rest != 0; rest &= rest - 1) {
        int v = 64 * word + Long.numberOfTrailingZeros(rest);
        int degree =
            Long.bitCount(subset[0] & graph.rows[v * words])
                + Long.bitCount(subset[1] & graph.rows[v * words + 1]);
        for (int i = BitGraph.NARROW_WORDS; i < words; i++) {
          degree += Long.bitCount(subset[i] & graph.rows[v * words + i]);
        }
        degrees[v] = degree;
        vertices[count++] = v;
      }
    }
    return count;
  }

  /** A stable counting sort on rounded scores, so that ties keep the order that they had. */
  private void sort(BitGraph graph, int count, boolean weighs) {
    float least = Float.MAX_VALUE;
    float most = 0;
    for (int i = 0; i < count; i++) {
      int v = vertices[i];
      float score = degrees[v];
      if (weighs) {
        score *= (float) Math.sqrt(Math.sqrt((double) graph.weights[v])) / (count - degrees[v]);
      }
      scores[i] = score;
      least = Math.min(least, score);
      most = Math.max(most, score);
    }
    float scale = most > least ? (BUCKETS - 1) / (most - least) : 0;
    Arrays.fill(starts, 0);
    for (int i = 0; i < count; i++) {
      keys[i] = Math.min((int) ((scores[i] - least) * scale), BUCKETS - 1);
      starts[keys[i] + 1]++;
    }
    for (int key = 1; key < BUCKETS; key++) {
      starts[key] += starts[key - 1];
    }
    for (int i = 0; i < count; i++) {
      order[starts[keys[i]]++] = vertices[i];
    }
    work += 150;
  }

  private void copyNarrowRow(BitGraph graph, long[] subset, long flip, BitGraph target, int v) {
    int from = order[v] * graph.words;
    long low = 0;
    long both = 0;
    for (int word = 0; word < graph.words; word++) {
      for (long rest = subset[word] & (graph.rows[from + word] ^ flip);
          rest != 0;
          rest &= rest - 1) {
        int u = index[64 * word + Long.numberOfTrailingZeros(rest)];
        both ^= 1L << u;
        low |= (1L << u) & ((u - 64) >> 31);
      }
    }
    target.rows[2 * v] = (low ^ flip) & all[0];
    target.rows[2 * v + 1] = (both ^ low ^ flip) & all[1];
  }

  private void copyWideRow(BitGraph graph, long[] subset, long flip, BitGraph target, int v) {
    int from = order[v] * graph.words;
    int to = v * target.words;
    for (int word = 0; word < graph.words; word++) {
      for (long rest = subset[word] & (graph.rows[from + word] ^ flip);
          rest != 0;
          rest &= rest - 1) {
        int u = index[64 * word + Long.numberOfTrailingZeros(rest)];
        target.rows[to + (u >>> 6)] |= 1L << u;
      }
    }
    for (int word = 0; word < target.words; word++) {
      target.rows[to + word] = (target.rows[to + word] ^ flip) & all[word];
    }
  }
}
