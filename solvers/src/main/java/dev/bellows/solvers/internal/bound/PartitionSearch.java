package dev.bellows.solvers.internal.bound;

import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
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
    this.best = growCliques(budget);
  }

  public CliquePartition best() {
    return best;
  }

  private CliquePartition growCliques(Budget budget) {
    int[] cliqueOf = new int[graph.vertexCount];
    Arrays.fill(cliqueOf, UNPLACED);
    int[] candidates = new int[graph.vertexCount];
    int count = 0;
    for (int v : Greedy.sortedBy(graph.vertexCount, graph::degree)) {
      if (cliqueOf[v] == UNPLACED) {
        cliqueOf[v] = count++;
        if (!budget.spent()) {
          budget.charge(grow(v, cliqueOf, candidates));
        }
      }
    }
    return new CliquePartition(graph, cliqueOf, count);
  }

  /**
   * Keeps adding the candidate that is adjacent to the most other candidates, and returns the work.
   */
  private long grow(int v, int[] cliqueOf, int[] candidates) {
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
      cliqueOf[next] = cliqueOf[v];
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
    int[] cliqueOf = new int[graph.vertexCount];
    Arrays.fill(cliqueOf, UNPLACED);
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
