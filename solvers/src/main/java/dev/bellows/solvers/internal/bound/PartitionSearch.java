package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Searches for a {@link CliquePartition} with a low bound, by Culberson's iterated greedy: the
 * vertices are dealt out anew, clique by clique, each to the first clique that it fits. That never
 * takes more cliques than before, and another order of the cliques often takes fewer.
 */
public final class PartitionSearch {
  private static final int UNPLACED = -1;
  private static final int MANY_PAIRS = 32;

  /** The work of a deal. */
  private static final long WORK_PER_VERTEX = 120;

  private static final long WORK_PER_ARC = 5;

  private final SearchGraph graph;
  private final SplittableRandom random;

  /**
   * Neighbours in each clique of the vertex being dealt, or among the candidates of each vertex.
   */
  private final int[] counts;

  private CliquePartition best;

  /** Starts from cliques that are grown one by one. When the budget ends, the rest stay alone. */
  public PartitionSearch(SearchGraph graph, SplittableRandom random, Budget budget) {
    this.graph = graph;
    this.random = random;
    this.counts = new int[graph.vertexCount];
    this.best = start(budget);
  }

  public CliquePartition best() {
    return best;
  }

  /**
   * A pair that is taken early can break a triangle, which then costs a clique. So where there are
   * many pairs, a second try puts them off until no triangle is left.
   */
  private CliquePartition start(Budget budget) {
    int[] order = Greedy.sortedBy(graph.vertexCount, graph::degree);
    int[] cliqueOf = unplaced();
    CliquePartition first =
        new CliquePartition(graph, cliqueOf, growCliques(order, cliqueOf, 0, 1, budget));
    int pairs = 0;
    for (int clique = 0; clique < first.count(); clique++) {
      pairs += first.size(clique) == 2 ? 1 : 0;
    }
    if (pairs < MANY_PAIRS || budget.spent()) {
      return first;
    }
    cliqueOf = unplaced();
    int large = growCliques(order, cliqueOf, 0, 3, budget);
    CliquePartition second =
        new CliquePartition(graph, cliqueOf, growCliques(order, cliqueOf, large, 1, budget));
    return second.bound() < first.bound() ? second : first;
  }

  private int[] unplaced() {
    int[] cliqueOf = new int[graph.vertexCount];
    Arrays.fill(cliqueOf, UNPLACED);
    return cliqueOf;
  }

  /** Adds cliques of at least some size to the {@code first} ones, and returns the new count. */
  private int growCliques(int[] order, int[] cliqueOf, int first, int leastSize, Budget budget) {
    int[] candidates = new int[graph.vertexCount];
    IntArrayList clique = new IntArrayList();
    int count = first;
    for (int v : order) {
      if (cliqueOf[v] == UNPLACED) {
        clique.clear();
        clique.add(v);
        if (!budget.spent()) {
          budget.charge(grow(clique, cliqueOf, candidates));
        }
        if (clique.size() >= leastSize) {
          for (int i = 0; i < clique.size(); i++) {
            cliqueOf[clique.getInt(i)] = count;
          }
          count++;
        }
      }
    }
    return count;
  }

  /**
   * Keeps adding the candidate that is adjacent to the most other candidates, and returns the work.
   */
  private long grow(IntArrayList clique, int[] cliqueOf, int[] candidates) {
    int v = clique.getInt(0);
    long work = WORK_PER_VERTEX;
    int size = 0;
    for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
      if (cliqueOf[graph.targets[i]] == UNPLACED) {
        candidates[size++] = graph.targets[i];
        addToNeighbors(graph.targets[i], 1);
        work += 2L * graph.degree(graph.targets[i]);
      }
    }
    while (size > 0) {
      int next = candidates[0];
      for (int i = 1; i < size; i++) {
        int u = candidates[i];
        if (counts[u] > counts[next]
            || (counts[u] == counts[next] && graph.degree(u) < graph.degree(next))) {
          next = u;
        }
      }
      clique.add(next);
      work += 10 * WORK_PER_ARC * size;
      int kept = 0;
      for (int i = 0; i < size; i++) {
        if (graph.adjacent(next, candidates[i])) {
          candidates[kept++] = candidates[i];
        } else {
          addToNeighbors(candidates[i], -1);
        }
      }
      size = kept;
    }
    return work;
  }

  private void addToNeighbors(int v, int change) {
    for (int i = graph.offsets[v], end = graph.offsets[v + 1]; i < end; i++) {
      counts[graph.targets[i]] += change;
    }
  }

  /** Deals once, in linear time, and returns whether the bound fell. */
  public boolean step(Budget budget) {
    budget.charge(WORK_PER_VERTEX * graph.vertexCount + WORK_PER_ARC * graph.targets.length);
    int[] cliqueOf = unplaced();
    int[] sizes = new int[best.count()];
    int count = 0;
    for (int clique : order()) {
      for (int i = best.starts[clique]; i < best.starts[clique + 1]; i++) {
        int v = best.members[i];
        cliqueOf[v] = firstFit(v, cliqueOf, sizes, count);
        count = Math.max(count, cliqueOf[v] + 1);
        sizes[cliqueOf[v]]++;
      }
    }
    long before = best.bound();
    CliquePartition dealt = new CliquePartition(graph, cliqueOf, count);
    if (dealt.bound() <= before) {
      best = dealt;
    }
    return best.bound() < before;
  }

  /** Heavy cliques go first, so that no vertex raises the weight of the clique that it joins. */
  private int[] order() {
    int[] order = IntStream.range(0, best.count()).toArray();
    int kind = random.nextInt(4);
    for (int i = order.length - 1; i > 0; i--) {
      IntArrays.swap(order, i, random.nextInt(i + 1));
    }
    IntArrays.mergeSort(
        order,
        (a, b) -> {
          int byWeight = Long.compare(best.heaviest(b), best.heaviest(a));
          return byWeight != 0 || kind == 0
              ? byWeight
              : kind == 1 ? best.size(b) - best.size(a) : b - a;
        });
    return order;
  }

  private int firstFit(int v, int[] cliqueOf, int[] sizes, int count) {
    int first = count;
    for (int i = graph.offsets[v], end = graph.offsets[v + 1]; i < end; i++) {
      int clique = cliqueOf[graph.targets[i]];
      if (clique != UNPLACED && ++counts[clique] == sizes[clique]) {
        first = Math.min(first, clique);
      }
    }
    for (int i = graph.offsets[v], end = graph.offsets[v + 1]; i < end; i++) {
      counts[Math.max(cliqueOf[graph.targets[i]], 0)] = 0;
    }
    return first;
  }
}
