package dev.bellows.solvers.internal.cpsat;

import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.SearchGraph;
import dev.bellows.solvers.internal.search.Budget;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/**
 * Covers all edges with maximal cliques, greedily. A set is independent exactly if it meets each
 * clique at most once, and these constraints have a far tighter relaxation than the edges have.
 */
public final class EdgeCliqueCover {
  private static final long WORK_BETWEEN_POLLS = 1 << 16;

  /** Each is a binary search. */
  private static final long WORK_PER_ENTRY = 30;

  private final SearchGraph graph;

  /** By position in the graph's targets. */
  private final BitSet covered = new BitSet();

  /** The vertices adjacent to all of the clique, ascending. */
  private final int[] candidates;

  /** For each candidate, how many of its edges to the clique are not covered yet. */
  private final int[] fresh;

  private final IntArrayList clique = new IntArrayList();
  private int count;
  private long work;

  private EdgeCliqueCover(SearchGraph graph) {
    this.graph = graph;
    this.candidates = new int[graph.vertexCount];
    this.fresh = new int[graph.vertexCount];
  }

  /** Returns the cliques, or nothing if the budget ends first. */
  public static Optional<List<int[]>> of(SearchGraph graph, Budget budget) {
    EdgeCliqueCover cover = new EdgeCliqueCover(graph);
    List<int[]> cliques = new ArrayList<>();
    // From the end of lower degree, an edge has few candidates even if the other end is a hub.
    for (int v : Greedy.sortedBy(graph.vertexCount, graph::degree)) {
      for (int edge = graph.offsets[v]; edge < graph.offsets[v + 1]; edge++) {
        if (!cover.covered.get(edge)) {
          cliques.add(cover.grow(v, graph.targets[edge]));
        }
        if (cover.work > WORK_BETWEEN_POLLS) {
          budget.charge(WORK_PER_ENTRY * cover.work);
          if (budget.spent()) {
            return Optional.empty();
          }
          cover.work = 0;
        }
      }
    }
    return Optional.of(cliques);
  }

  private int[] grow(int v, int u) {
    clique.clear();
    count = graph.degree(v);
    System.arraycopy(graph.targets, graph.offsets[v], candidates, 0, count);
    Arrays.fill(fresh, 0, count, 0);
    add(v);
    add(u);
    while (count > 0) {
      add(bestCandidate());
    }
    return clique.toIntArray();
  }

  /** Prefers the candidate that covers the most new edges, then the heaviest. */
  private int bestCandidate() {
    int best = 0;
    for (int i = 1; i < count; i++) {
      if (fresh[i] > fresh[best]
          || (fresh[i] == fresh[best]
              && graph.weights[candidates[i]] > graph.weights[candidates[best]])) {
        best = i;
      }
    }
    return candidates[best];
  }

  private void add(int v) {
    work += count + clique.size();
    for (int i = 0; i < clique.size(); i++) {
      covered.set(position(v, clique.getInt(i)));
      covered.set(position(clique.getInt(i), v));
    }
    clique.add(v);
    int kept = 0;
    for (int i = 0; i < count; i++) {
      int edge = position(v, candidates[i]);
      if (edge >= 0) {
        fresh[kept] = fresh[i] + (covered.get(edge) ? 0 : 1);
        candidates[kept++] = candidates[i];
      }
    }
    count = kept;
  }

  private int position(int v, int u) {
    return Arrays.binarySearch(graph.targets, graph.offsets[v], graph.offsets[v + 1], u);
  }
}
