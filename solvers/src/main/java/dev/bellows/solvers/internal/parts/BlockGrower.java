package dev.bellows.solvers.internal.parts;

import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.SplittableRandom;

/**
 * Finds the block around a vertex: a group whose members have many more neighbours in it than any
 * other vertex has.
 *
 * <p>The group grows by the vertex with most <em>links</em>, which are its edges into the group.
 * Then it is cut back to the size at which it stood out most, and loses its loosest members.
 */
final class BlockGrower {
  /** A vertex with more neighbours belongs to no block, and is a part by itself. */
  private static final int MOST_DEGREE = 4 * Part.MOST_VERTICES;

  /** So many vertices with equal links are compared by their neighbours' links. */
  private static final int MOST_TIES = 32;

  /** Some vertex outside a block has about so many links by chance. */
  private static final int CHANCE_LINKS = 3;

  /** Smaller or sparser groups stand out by chance, and odd cycles bound them well. */
  private static final int LEAST_VERTICES = 8;

  private static final double LEAST_MEAN_LINKS = 3.5;

  /** A graph has blocks if so many seeds find one before so many others have failed. */
  private static final int HITS = 3;

  private static final int MISSES = 5;

  private final SearchGraph graph;
  private final int[] links;
  private final IntArrayList group = new IntArrayList();

  /** The free vertices outside the group that have links. */
  private final IntArrayList fringe = new IntArrayList();

  /** Whether the last group had twice the links of any other vertex, and was far from a clique. */
  private boolean stoodOut;

  BlockGrower(SearchGraph graph) {
    this.graph = graph;
    this.links = new int[graph.vertexCount];
  }

  /** Returns whether the groups around some random vertices stand out. */
  boolean findsBlocks(SplittableRandom random, Budget budget) {
    BitSet all = new BitSet();
    all.set(0, graph.vertexCount);
    int hits = 0;
    for (int tries = 0; hits < HITS && tries - hits < MISSES; tries++) {
      grow(random.nextInt(graph.vertexCount), all, budget);
      hits += stoodOut ? 1 : 0;
    }
    return hits == HITS;
  }

  /**
   * Returns a block near the seed, which is never empty.
   *
   * @param free the vertices that it may have; they are the same again afterwards
   */
  int[] grow(int seed, BitSet free, Budget budget) {
    stoodOut = false;
    if (graph.degree(seed) > MOST_DEGREE) {
      return new int[] {seed};
    }
    int edges = 0;
    int bestSize = 1;
    int bestEdges = 0;
    double bestContrast = 0;
    for (int v = seed; v >= 0 && group.size() < Part.MOST_VERTICES; ) {
      edges += links[v];
      push(v, free, budget);
      v = mostLinked(budget);
      // By mean degree alone, several blocks together would stand out more than one.
      int size = group.size();
      double density = edges / (size * StrictMath.cbrt(size));
      int outside = v < 0 ? 0 : links[v];
      double contrast = density / (CHANCE_LINKS + outside);
      if (contrast > bestContrast) {
        bestContrast = contrast;
        bestSize = size;
        bestEdges = edges;
        double mean = 2.0 * edges / size;
        stoodOut =
            size >= LEAST_VERTICES
                && mean >= Math.max(2 * outside, LEAST_MEAN_LINKS)
                && mean < size - 2;
      }
    }
    fringe.clear();
    cutBack(bestSize, free);
    IntArrayList block = new IntArrayList();
    for (int i = 0; i < bestSize; i++) {
      // At least half of the mean.
      if (links[group.getInt(i)] * bestSize >= bestEdges) {
        block.add(group.getInt(i));
      }
    }
    cutBack(0, free);
    return block.toIntArray();
  }

  private void push(int v, BitSet free, Budget budget) {
    group.add(v);
    free.clear(v);
    fringe.rem(v);
    for (int arc = graph.offsets[v]; arc < graph.offsets[v + 1]; arc++) {
      int u = graph.targets[arc];
      if (links[u]++ == 0 && free.get(u) && graph.degree(u) <= MOST_DEGREE) {
        fringe.add(u);
      }
    }
    budget.charge(100 + 8L * graph.degree(v));
  }

  private void cutBack(int size, BitSet free) {
    while (group.size() > size) {
      int v = group.removeInt(group.size() - 1);
      free.set(v);
      for (int arc = graph.offsets[v]; arc < graph.offsets[v + 1]; arc++) {
        links[graph.targets[arc]]--;
      }
    }
  }

  /**
   * Returns the next vertex, or -1. Of those with most links, it closes most triangles and
   * four-cycles, which an edge between two blocks seldom does.
   */
  private int mostLinked(Budget budget) {
    int[] candidates = fringe.elements();
    int most = 0;
    for (int i = 0, count = fringe.size(); i < count; i++) {
      most = Math.max(most, links[candidates[i]]);
    }
    long work = 3L * fringe.size();
    int best = -1;
    int bestPaths = -1;
    for (int i = 0, count = fringe.size(), ties = 0; i < count && ties < MOST_TIES; i++) {
      int v = candidates[i];
      if (links[v] == most) {
        ties++;
        int paths = 0;
        for (int arc = graph.offsets[v], end = graph.offsets[v + 1]; arc < end; arc++) {
          paths += links[graph.targets[arc]];
        }
        work += 10 + graph.degree(v);
        if (paths > bestPaths) {
          best = v;
          bestPaths = paths;
        }
      }
    }
    budget.charge(work);
    return best;
  }
}
