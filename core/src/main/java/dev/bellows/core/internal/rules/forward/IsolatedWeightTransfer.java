package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;

/**
 * Reduction 15. A vertex v whose neighbours form a clique is removed, and each neighbour pays w(v).
 * At degree 2 this is the triangle rule.
 */
public final class IsolatedWeightTransfer extends Rule {
  public static final int CODE = 15;

  /** From this degree on, it would cost too much to check a clique again for each of its twins. */
  private static final int LARGE_CLIQUE = 64;

  private final IntArrayList spent = new IntArrayList();

  public IsolatedWeightTransfer(RuleContext context) {
    super(context);
  }

  @Override
  public boolean apply(int v) {
    if (!isSimplicial(v)) {
      return false;
    }
    transfer(graph.degree(v) < LARGE_CLIQUE ? v : heaviestTwin(v));
    return true;
  }

  private void transfer(int v) {
    if (proof != null) {
      int[] clique = Arrays.copyOf(graph.neighbors(v), graph.degree(v) + 1);
      clique[graph.degree(v)] = v;
      proof.charge(graph.weight(v), clique);
    }
    graph.stepVertex(v);
    recordNeighbors(v);
    record(CODE);
    int[] neighbors = graph.neighbors(v);
    int degree = graph.degree(v);
    long weight = graph.weight(v);
    graph.removeVertex(v);
    spent.clear();
    for (int i = 0; i < degree; i++) {
      if (graph.weight(neighbors[i]) <= weight) {
        spent.add(neighbors[i]);
      }
    }
    graph.removeVertices(spent.elements(), spent.size());
    for (int i = degree - 1; i >= 0; i--) {
      if (graph.alive(neighbors[i])) {
        graph.addWeight(neighbors[i], -weight);
      }
    }
    graph.addToOffset(weight);
  }

  /** A neighbour of the same degree is simplicial too, and the heaviest removes all the others. */
  private int heaviestTwin(int v) {
    int heaviest = v;
    for (int i = 0; i < graph.degree(v); i++) {
      int u = graph.neighbor(v, i);
      if (graph.degree(u) == graph.degree(v) && graph.weight(u) > graph.weight(heaviest)) {
        heaviest = u;
      }
    }
    return heaviest;
  }

  private boolean isSimplicial(int v) {
    for (int i = 0; i < graph.degree(v); i++) {
      if (graph.degree(graph.neighbor(v, i)) < graph.degree(v)) {
        return false;
      }
    }
    for (int i = 1; i < graph.degree(v); i++) {
      if (!graph.covers(graph.neighbor(v, i), v) || context.stoppedAfter(graph.degree(v))) {
        return false;
      }
    }
    return true;
  }

  /** Adds v unless one of its neighbours is in the set. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(0)] = !step.anyIn(1, in);
  }
}
