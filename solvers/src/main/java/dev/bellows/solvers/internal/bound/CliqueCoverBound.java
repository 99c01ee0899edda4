package dev.bellows.solvers.internal.bound;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.proof.Steps;
import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.Sizes;
import dev.bellows.solvers.internal.search.Budget;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import dev.bellows.solvers.internal.search.Proof;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Bounds the optimum by a greedy weighted clique cover: cliques with charges, such that the cliques
 * at each vertex are together charged at least its weight. An independent set meets a clique at
 * most once, so it weighs no more than all the charges.
 */
public final class CliqueCoverBound {
  private static final long WORK_BETWEEN_POLLS = 1 << 16;

  /** For each entry that is read, mostly by a binary search. */
  private static final long WORK_PER_ENTRY = 25;

  private final Graph graph;
  private final long[] uncovered;

  /** The clique being grown, followed by the candidates that are adjacent to all of it. */
  private final int[] members;

  private long work;

  private final @Nullable Steps steps;

  private CliqueCoverBound(Graph graph, @Nullable Steps steps) {
    this.steps = steps;
    this.graph = graph;
    this.uncovered = new long[graph.vertexCount()];
    this.members = new int[graph.vertexCount()];
    Arrays.setAll(uncovered, v -> Math.max(graph.weight(v), 0));
  }

  /** Returns the bound. If the budget ends first, each vertex left pays for itself. */
  public static long of(Graph graph, Budget budget) {
    return of(graph, budget, null);
  }

  /** Gives an incumbent the bound. */
  public static void tighten(Incumbent incumbent, Budget budget) {
    Graph graph = incumbent.graph();
    incumbent.tighten(of(graph, budget), EngineName.CLIQUE_BOUND, () -> proof(graph));
  }

  /** Returns the proof of the bound, which makes the cover again. */
  public static Proof proof(Graph graph) {
    return out -> {
      Steps steps = new Steps();
      long bound = of(graph, Budget.endless(() -> false), steps);
      return out.offer(steps) ? bound : Long.MAX_VALUE;
    };
  }

  private static long of(Graph graph, Budget budget, @Nullable Steps steps) {
    if (Sizes.hasTooManyEdges(graph)) {
      return ofRows(graph, steps);
    }
    CliqueCoverBound cover = new CliqueCoverBound(graph, steps);
    long charged = 0;
    // Vertices of low degree have the fewest cliques to share, so they choose first.
    for (int v : Greedy.sortedBy(graph.vertexCount(), graph::degree)) {
      while (cover.uncovered[v] > 0) {
        if (cover.work > WORK_BETWEEN_POLLS) {
          budget.charge(WORK_PER_ENTRY * cover.work);
          cover.work = 0;
          if (budget.spent()) {
            return charged + Arrays.stream(cover.uncovered).sum();
          }
        }
        charged += cover.chargeCliqueAt(v);
      }
    }
    budget.charge(WORK_PER_ENTRY * cover.work);
    return charged;
  }

  /** Each vertex asks an equal part of its weight of each clique that the graph was made of. */
  private static long ofRows(Graph graph, @Nullable Steps steps) {
    long[] charges = new long[graph.cliques().count()];
    long sum = 0;
    for (int v = 0; v < graph.vertexCount(); v++) {
      int[] rows = graph.cliques().holding(v);
      long unpaid = Math.max(graph.weight(v), 0);
      for (int i = 0; i < rows.length; i++) {
        long part = unpaid / (rows.length - i);
        sum += Math.max(part - charges[rows[i]], 0);
        charges[rows[i]] = Math.max(charges[rows[i]], part);
        unpaid -= part;
      }
      sum += unpaid;
    }
    for (int row = 0; steps != null && row < charges.length; row++) {
      int[] members = graph.cliques().members(row);
      steps.charge(charges[row], Arrays.stream(members).filter(v -> graph.weight(v) > 0).toArray());
    }
    return sum;
  }

  private long chargeCliqueAt(int v) {
    int size = growClique(v);
    // Beyond the need of the heaviest partner, the charge is better spent on another clique.
    long charge = size == 0 ? uncovered[v] : Math.min(uncovered[v], uncovered[members[0]]);
    uncovered[v] -= charge;
    if (steps != null) {
      members[size] = v;
      steps.number(Steps.CHARGE).number(charge).vertices(members, 0, size + 1);
    }
    for (int i = 0; i < size; i++) {
      uncovered[members[i]] = Math.max(uncovered[members[i]] - charge, 0);
    }
    return charge;
  }

  /** Puts a clique of neighbours of v in {@code members}, least covered first; returns its size. */
  private int growClique(int v) {
    int end = 0;
    for (int i = 0; i < graph.degree(v); i++) {
      if (uncovered[graph.neighbor(v, i)] > 0) {
        members[end++] = graph.neighbor(v, i);
      }
    }
    work += graph.degree(v) + 1;
    for (int size = 0; size < end; size++) {
      work += end - size;
      int best = size;
      for (int i = size + 1; i < end; i++) {
        if (uncovered[members[i]] > uncovered[members[best]]) {
          best = i;
        }
      }
      IntArrays.swap(members, size, best);
      int kept = size + 1;
      for (int i = kept; i < end; i++) {
        if (graph.adjacent(members[size], members[i])) {
          members[kept++] = members[i];
        }
      }
      end = kept;
    }
    return end;
  }
}
