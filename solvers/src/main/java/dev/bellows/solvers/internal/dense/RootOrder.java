package dev.bellows.solvers.internal.dense;

import dev.bellows.solvers.internal.bound.PartitionSearch;
import dev.bellows.solvers.internal.graph.CliquePartition;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Orders of the vertices for the dense search. It covers from the front and branches at the back.
 */
public enum RootOrder {
  /** The vertex with the heaviest neighbourhood goes last, and so on among the others. */
  DEGENERACY {
    @Override
    int[] of(SearchGraph graph, Budget budget) {
      int n = graph.vertexCount;
      long[] score = new long[n];
      for (int v = 0; v < n; v++) {
        score[v] = graph.neighborWeight(v) - graph.weights[v];
      }
      int[] order = IntStream.range(0, n).toArray();
      for (int end = n - 1; end > 0 && !budget.spent(); end--) {
        int v = moveHighestTo(end, order, score);
        budget.charge(end + graph.degree(v));
        for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
          score[graph.targets[i]] -= graph.weights[v];
        }
      }
      return order;
    }

    private int moveHighestTo(int end, int[] order, long[] score) {
      int best = 0;
      for (int i = 1; i <= end; i++) {
        if (score[order[i]] >= score[order[best]]) {
          best = i;
        }
      }
      int v = order[best];
      System.arraycopy(order, best + 1, order, best, end - best);
      order[end] = v;
      return v;
    }
  },

  /** Clique by clique of a good partition, the largest first, so that covers find them again. */
  PARTITION {
    private static final int DEALS = 16;

    @Override
    int[] of(SearchGraph graph, Budget budget) {
      PartitionSearch search = new PartitionSearch(graph, new SplittableRandom(0), budget);
      for (int i = 0; i < DEALS && !budget.spent(); i++) {
        search.step(budget);
      }
      CliquePartition partition = search.best();
      int[] order = partition.members.clone();
      IntArrays.mergeSort(
          order,
          (u, v) -> partition.size(partition.cliqueOf[v]) - partition.size(partition.cliqueOf[u]));
      return order;
    }
  };

  /** Returns the graph as a matrix in this order. */
  public BitGraph matrix(SearchGraph graph, Budget budget) {
    budget.charge(3 * graph.size());
    return BitGraph.of(graph, of(graph, budget));
  }

  /** Returns all vertices, in a poorer order if the budget ends first. */
  abstract int[] of(SearchGraph graph, Budget budget);
}
