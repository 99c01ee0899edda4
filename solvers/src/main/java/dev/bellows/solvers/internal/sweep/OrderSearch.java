package dev.bellows.solvers.internal.sweep;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Looks for a good order by growing a {@link Front} along many guides: straight lines through a
 * drawing of the graph in the plane, and the best order so far, forwards and backwards. Most tries
 * mend only a costly stretch.
 */
final class OrderSearch {
  /** About the entropy that it is worth to be a boundary's width earlier in the guide. */
  private static final double PULL = 0.5;

  /** So many whole orders show roughly how good one can be. */
  static final int FIRST_TRIES = 8;

  /** Its multiples spread evenly. */
  private static final double GOLDEN_ANGLE = 2.4;

  private final SearchGraph graph;
  private final SplittableRandom random;
  private double[] xs = new double[0];
  private double[] ys = new double[0];
  private Order best;
  private int tries;

  OrderSearch(Order first, SplittableRandom random) {
    this.graph = first.graph;
    this.random = random;
    this.best = first;
  }

  /**
   * Returns the breadth-first order from a far vertex of each component, or null as soon as its
   * boundary is wider than allowed.
   */
  static @Nullable Order breadthFirst(SearchGraph graph, int mostWidth, Budget budget) {
    budget.charge(10L * graph.vertexCount);
    int[] queue = new int[graph.vertexCount];
    int[] scouted = new int[graph.vertexCount];
    int[] levels = new int[graph.vertexCount];
    for (int root = 0, from = 0; root < graph.vertexCount; root++) {
      if (levels[root] == 0) {
        // From the middle, the boundary has two sides or is a ring.
        int end = search(graph, root, scouted, queue, from, 3 * mostWidth);
        from = end < 0 ? end : search(graph, queue[end - 1], levels, queue, from, mostWidth);
        if (from < 0) {
          return null;
        }
      }
    }
    budget.charge(15 * graph.size());
    return new Order(graph, queue);
  }

  /** Numbers the levels from 1, and returns the new end of the queue, or -1 if it is too wide. */
  private static int search(
      SearchGraph graph, int root, int[] levels, int[] queue, int from, int mostWidth) {
    int end = from;
    queue[end++] = root;
    levels[root] = 1;
    for (int at = from; at < end; at++) {
      if (end - at > mostWidth) {
        return -1;
      }
      int v = queue[at];
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        if (levels[graph.targets[i]] == 0) {
          levels[graph.targets[i]] = levels[v] + 1;
          queue[end++] = graph.targets[i];
        }
      }
    }
    return end;
  }

  Order best() {
    return best;
  }

  int tries() {
    return tries;
  }

  /** Returns whether the entropy is lowered as far as it is a guide to the true cost. */
  boolean isExhausted() {
    return tries > FIRST_TRIES + 16L * graph.vertexCount / (1 + best.width);
  }

  /** Grows one more order, and keeps it if it is the best. */
  void improve(Budget budget) {
    int[] guide = best.vertices.clone();
    int n = guide.length;
    int from = 0;
    int to = n;
    if (tries % 16 == 1) {
      draw();
      budget.charge(10 * graph.size());
    }
    boolean mending = tries >= FIRST_TRIES;
    if (mending && random.nextInt(4) > 0) {
      int middle = costlyStep();
      from = Math.max(0, middle - span());
      to = Math.min(n, middle + span());
    }
    if (mending ? random.nextBoolean() : tries > 0) {
      line(guide, from, to, GOLDEN_ANGLE * tries);
      budget.charge(50L * (to - from));
    }
    double pull = PULL * StrictMath.exp(random.nextDouble(-2, 1.5)) / (1 + best.width);
    if (mending && random.nextBoolean()) {
      IntArrays.reverse(guide);
      guide = IntArrays.reverse(new Front(graph).grow(guide, n - to, n - from, pull, budget));
    } else {
      guide = new Front(graph).grow(guide, from, to, pull, budget);
    }
    Order order = new Order(graph, guide);
    best = order.states < best.states ? order : best;
    tries++;
  }

  private int costlyStep() {
    int step = 0;
    for (int i = 0; i < 4; i++) {
      int other = random.nextInt(best.vertices.length);
      step = best.entropies[other] > best.entropies[step] ? other : step;
    }
    return step;
  }

  private int span() {
    return 1 + (int) (best.width * StrictMath.exp(random.nextDouble(-1, 2)));
  }

  private void line(int[] guide, int from, int to, double angle) {
    double cos = StrictMath.cos(angle);
    double sin = StrictMath.sin(angle);
    long[] keys = new long[to - from];
    for (int i = 0; i < keys.length; i++) {
      int v = guide[from + i];
      keys[i] = (long) (256 * (cos * xs[v] + sin * ys[v])) << 32 | v;
    }
    Arrays.sort(keys);
    for (int i = 0; i < keys.length; i++) {
      guide[from + i] = (int) keys[i];
    }
  }

  /** Each axis runs between two far vertices, and the second starts far from the first's ends. */
  private void draw() {
    int n = graph.vertexCount;
    int[] queue = new int[n];
    int[] west = distances(farthest(distances(random.nextInt(n), queue)), queue);
    int[] east = distances(farthest(west), queue);
    int[] aside = new int[n];
    for (int v = 0; v < n; v++) {
      aside[v] = Math.min(west[v], east[v]);
    }
    int[] north = distances(farthest(aside), queue);
    xs = axis(west, east);
    ys = axis(north, distances(farthest(north), queue));
  }

  private int[] distances(int root, int[] queue) {
    int[] levels = new int[graph.vertexCount];
    search(graph, root, levels, queue, 0, Integer.MAX_VALUE);
    return levels;
  }

  private static int farthest(int[] distances) {
    int farthest = 0;
    for (int v = 1; v < distances.length; v++) {
      farthest = distances[v] > distances[farthest] ? v : farthest;
    }
    return farthest;
  }

  private static double[] axis(int[] from, int[] to) {
    double[] axis = new double[from.length];
    for (int v = 0; v < axis.length; v++) {
      axis[v] = from[v] - to[v];
    }
    return axis;
  }
}
