package dev.bellows.core.internal.rules.forward;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;

/** Reduction 4. A neighbour x of v is removed if w(x) + w(N(v) \ N[x]) ≤ w(v). */
public final class BasicSingleEdge extends Rule {
  /** A scan of one witness's list costs about as much as this many direct tests. */
  private static final int FEW_CANDIDATES = 8;

  private static final int MAX_WITNESSES = 24;

  /** So many candidates are all tested first, so that they can be removed together. */
  private static final int MANY_CANDIDATES = 128;

  private final IntArrayList candidates = new IntArrayList();
  private final LongArrayList slack = new LongArrayList();

  public BasicSingleEdge(RuleContext context) {
    super(context);
  }

  @Override
  public boolean apply(int v) {
    collectCandidates(v);
    int witnesses = Math.min(graph.degree(v), MAX_WITNESSES);
    for (int i = 0; i < witnesses && candidates.size() > FEW_CANDIDATES; i++) {
      // Alternating between the ends of the list picks witnesses that lie far apart.
      int index = (int) ((long) i * graph.degree(v) / witnesses / 2);
      dropCandidatesMissing(graph.neighbor(v, i % 2 == 0 ? index : graph.degree(v) - 1 - index));
    }
    int before = graph.vertexCount();
    if (candidates.size() >= MANY_CANDIDATES) {
      removeTogether(v);
    } else {
      for (int i = candidates.size() - 1; i >= 0; i--) {
        if (isRemovable(candidates.getInt(i), v)) {
          explainExchange(candidates.getInt(i), v);
          graph.removeVertex(candidates.getInt(i));
        }
      }
    }
    return graph.vertexCount() < before;
  }

  private boolean isRemovable(int x, int v) {
    return graph.uncoveredWeightAtMost(x, v, graph.weight(v) - graph.weight(x));
  }

  /** A vertex stays removable when other neighbours of v go. */
  private void removeTogether(int v) {
    int count = 0;
    for (int i = 0; i < candidates.size() && !context.stoppedAfter(graph.degree(v)); i++) {
      if (isRemovable(candidates.getInt(i), v)) {
        explainExchange(candidates.getInt(i), v);
        candidates.set(count++, candidates.getInt(i));
      }
    }
    graph.removeVertices(candidates.elements(), count);
  }

  /** The condition implies w(x) ≤ w(v) and w(N(v)) ≤ w(N(x)), which are free to test. */
  private void collectCandidates(int v) {
    candidates.clear();
    slack.clear();
    for (int i = 0; i < graph.degree(v); i++) {
      int x = graph.neighbor(v, i);
      if (graph.weight(x) <= graph.weight(v)
          && graph.neighborWeight(x) >= graph.neighborWeight(v)) {
        candidates.add(x);
        slack.add(graph.weight(v) - graph.weight(x));
      }
    }
  }

  /** Charges a neighbour of v to all candidates that miss it: one merge instead of one each. */
  private void dropCandidatesMissing(int witness) {
    int[] list = graph.neighbors(witness);
    int degree = graph.degree(witness);
    graph.charge(Cost.ENTRY, degree + candidates.size());
    int kept = 0;
    for (int i = 0, j = 0; i < candidates.size(); i++) {
      int x = candidates.getInt(i);
      while (j < degree && list[j] < x) {
        j++;
      }
      boolean covered = x == witness || (j < degree && list[j] == x);
      long left = slack.getLong(i) - (covered ? 0 : graph.weight(witness));
      if (left >= 0) {
        candidates.set(kept, x);
        slack.set(kept++, left);
      }
    }
    candidates.size(kept);
    slack.size(kept);
  }
}
