package dev.bellows.solvers.internal.graph;

import java.util.Arrays;

/**
 * A partition of the vertices into cliques. An independent set meets each at most once, so it
 * weighs no more than their heaviest members together. Immutable.
 */
public final class CliquePartition {
  /** Clique c is {@code members} from {@code starts[c]} to {@code starts[c + 1]}. */
  public final int[] starts;

  public final int[] members;
  public final int[] cliqueOf;
  private final long[] heaviest;
  private final long bound;
  private final int largestSize;

  public CliquePartition(SearchGraph graph, int[] cliqueOf, int count) {
    this.cliqueOf = cliqueOf;
    this.members = Greedy.sortedBy(graph.vertexCount, v -> cliqueOf[v]);
    this.starts = new int[count + 1];
    this.heaviest = new long[count];
    for (int v = 0; v < graph.vertexCount; v++) {
      starts[cliqueOf[v] + 1]++;
      heaviest[cliqueOf[v]] = Math.max(heaviest[cliqueOf[v]], graph.weights[v]);
    }
    int largest = 0;
    for (int c = 0; c < count; c++) {
      largest = Math.max(largest, starts[c + 1]);
      starts[c + 1] += starts[c];
    }
    this.largestSize = largest;
    this.bound = Arrays.stream(heaviest).sum();
  }

  public int count() {
    return heaviest.length;
  }

  public int size(int clique) {
    return starts[clique + 1] - starts[clique];
  }

  public int largestSize() {
    return largestSize;
  }

  public long heaviest(int clique) {
    return heaviest[clique];
  }

  public long bound() {
    return bound;
  }
}
