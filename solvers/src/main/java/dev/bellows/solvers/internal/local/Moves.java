package dev.bellows.solvers.internal.local;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.Arrays;
import java.util.BitSet;

/**
 * An independent set, and a list of the vertices that can enter it at little loss. A move inserts a
 * vertex and evicts its neighbours, which is an addition, a swap or more.
 *
 * <p>One word of each vertex holds three sums over its neighbours in the set, so a change costs one
 * addition for each edge. From the top: their names in 16 bits, which is the neighbour itself where
 * there is one; their number in 16 bits; and their scaled weight, as part of the vertex's loss.
 * Only evictions extend the list, and it is cleaned when it is read.
 */
final class Moves {
  static final int MOST_VERTICES = 1 << 16;
  static final int NONE = -1;

  /** The loss of a vertex that weighs as much as its neighbours in the set. None is negative. */
  private static final int EVEN = Annealer.RANGE;

  /** Added to the loss, these keep a vertex from being listed. */
  private static final int IN_SET = 1 << 29;

  private static final int LISTED = 1 << 30;

  private static final int WORK_PER_FLIP = 30;
  private static final int WORK_PER_CANDIDATE = 4;

  private final SearchGraph graph;
  private final int[] weights;
  private final int mostLoss;
  private final long[] words;
  private final long[] tabuUntil;
  private final int[] list;
  private int listed;
  private long weight;
  private long moves;

  /** A running estimate of the cost, in billionths of a unit. */
  long work;

  /**
   * @param weights as {@link Annealer#scaledWeights} gives them
   * @param slack the most that a listed move may lose of those
   */
  Moves(SearchGraph graph, int[] weights, int slack) {
    this.graph = graph;
    this.weights = weights;
    this.mostLoss = EVEN + Math.min(slack, EVEN / 2);
    this.words = new long[weights.length];
    this.tabuUntil = new long[weights.length];
    this.list = new int[weights.length];
  }

  /** Starts anew, and takes each vertex in turn unless it has a neighbour that was taken. */
  void start(int[] order) {
    weight = 0;
    listed = 0;
    Arrays.fill(tabuUntil, 0);
    for (int v = 0; v < words.length; v++) {
      words[v] = (long) EVEN - weights[v];
    }
    for (int v : order) {
      if (blockers(v) == 0) {
        add(v);
      }
    }
    for (int v = 0; v < words.length; v++) {
      change(v, 0);
    }
    work += 4L * words.length;
  }

  long weight() {
    return weight;
  }

  boolean contains(int v) {
    return (words[v] & IN_SET) != 0 && blockers(v) == 0;
  }

  BitSet vertices() {
    BitSet set = new BitSet(words.length);
    for (int v = 0; v < words.length; v++) {
      if (contains(v)) {
        set.set(v);
      }
    }
    work += 2L * words.length;
    return set;
  }

  int listed() {
    return listed;
  }

  boolean gains(int v) {
    return ((int) words[v] & ~LISTED) < EVEN;
  }

  /**
   * Returns the listed vertex of least loss that is not tabu, or {@link #NONE}. Ties go to the
   * least penalty, which is below 2^20, and then by a hash with {@code salt}.
   */
  int best(int[] penalties, int salt) {
    int best = NONE;
    long least = Long.MAX_VALUE;
    int kept = 0;
    for (int i = 0; i < listed; i++) {
      int v = list[i];
      int loss = (int) words[v] - LISTED;
      if (loss > mostLoss) {
        words[v] -= LISTED;
        continue;
      }
      list[kept++] = v;
      long tabu = ((moves - tabuUntil[v]) >> 63) & Long.MAX_VALUE;
      long key =
          tabu | ((long) loss << 32) | ((long) penalties[v] << 12) | (((v + 1) * salt) >>> 20);
      if (key < least) {
        least = key;
        best = v;
      }
    }
    work += (long) WORK_PER_CANDIDATE * listed;
    listed = kept;
    return best;
  }

  /** Adds v, which is outside the set. Its neighbours leave, and are tabu for so many moves. */
  void insert(int v, int tenure) {
    moves++;
    for (int arc = graph.offsets[v]; blockers(v) > 0; arc++) {
      int u = blockers(v) == 1 ? (int) (words[v] >>> 48) : graph.targets[arc];
      work++;
      if (contains(u)) {
        remove(u);
        tabuUntil[u] = moves + tenure;
      }
    }
    add(v);
  }

  private int blockers(int v) {
    return (char) (words[v] >>> 32);
  }

  private long term(int v) {
    return ((long) v << 48) | (1L << 32) | weights[v];
  }

  private void add(int v) {
    long term = term(v);
    int[] targets = graph.targets;
    for (int arc = graph.offsets[v], end = graph.offsets[v + 1]; arc < end; arc++) {
      words[targets[arc]] += term;
    }
    words[v] += IN_SET;
    weight += graph.weights[v];
    work += WORK_PER_FLIP + graph.degree(v);
  }

  private void remove(int v) {
    long term = term(v);
    int[] targets = graph.targets;
    for (int arc = graph.offsets[v], end = graph.offsets[v + 1]; arc < end; arc++) {
      change(targets[arc], -term);
    }
    change(v, -IN_SET);
    weight -= graph.weights[v];
    work += WORK_PER_FLIP + graph.degree(v);
  }

  private void change(int v, long by) {
    if ((int) (words[v] += by) <= mostLoss) {
      words[v] += LISTED;
      list[listed++] = v;
    }
  }
}
