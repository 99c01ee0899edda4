package dev.bellows.solvers.internal.dense;

import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.Arrays;
import java.util.BitSet;

/** The assertion mode of the dense search: it recomputes a node from the graph itself. */
public final class DenseCheck {
  /** A claim about more vertices would take too long to try out. */
  private static final int MOST_ENUMERATED = 14;

  private final SearchGraph graph;

  public DenseCheck(SearchGraph graph) {
    this.graph = graph;
  }

  void node(BitSet set, DenseNode node, long toBeat) {
    state(set, node.weight, node.graph, node.candidates);
    pruning(node.graph, node.candidates, node.branching, node.branches, toBeat - node.weight);
  }

  /** Checks the node's set and weight, and that its matrix is the graph on its candidates. */
  private void state(BitSet set, long weight, BitGraph matrix, long[] candidates) {
    require(set.stream().mapToLong(v -> graph.weights[v]).sum() == weight, "the weight is wrong");
    require(set.stream().allMatch(v -> isFree(v, set)), "the set is not independent");
    int[] members = members(matrix, candidates).stream().toArray();
    for (int v : members) {
      int id = matrix.ids[v];
      require(!set.get(id) && isFree(id, set), "a candidate cannot join the set");
      require(matrix.weights[v] == graph.weights[id], "a renumbered weight is wrong");
      for (int u : members) {
        require(matrix.adjacent(v, u) == graph.adjacent(id, matrix.ids[u]), "a row is wrong");
      }
    }
  }

  /** Checks that the candidates without the branching vertices cannot outweigh the slack. */
  private static void pruning(
      BitGraph matrix, long[] candidates, long[] branching, int branches, long slack) {
    BitSet pruned = members(matrix, candidates);
    int count = pruned.cardinality();
    pruned.andNot(members(matrix, branching));
    require(pruned.cardinality() == count - branches, "the branches are miscounted");
    require(
        pruned.isEmpty()
            || pruned.cardinality() > MOST_ENUMERATED
            || heaviest(matrix, pruned) <= slack,
        "the pruned vertices hold a better set");
  }

  private boolean isFree(int v, BitSet set) {
    return set.stream().noneMatch(u -> graph.adjacent(u, v));
  }

  private static BitSet members(BitGraph matrix, long[] set) {
    return BitSet.valueOf(Arrays.copyOf(set, matrix.words));
  }

  private static long heaviest(BitGraph matrix, BitSet free) {
    long best = 0;
    for (int v = free.nextSetBit(0); v >= 0; v = free.nextSetBit(v + 1)) {
      BitSet rest = new BitSet();
      for (int u = free.nextSetBit(v + 1); u >= 0; u = free.nextSetBit(u + 1)) {
        rest.set(u, !matrix.adjacent(u, v));
      }
      best = Math.max(best, matrix.weights[v] + heaviest(matrix, rest));
    }
    return best;
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new AssertionError("dense search: " + otherwise);
    }
  }
}
