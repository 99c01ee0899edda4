package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Backward Reduction 13. A maximal clique gets a simplicial vertex, and gains its weight. */
public final class BackwardWeightTransfer extends BackwardRule {
  public static final int CODE = 33;

  private final IntArrayList clique = new IntArrayList();

  public BackwardWeightTransfer(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int first) {
    clique.clear();
    clique.add(first);
    int start = random.below(graph.degree(first));
    for (int i = 0; i < graph.degree(first); i++) {
      int x = graph.neighbor(first, (start + i) % graph.degree(first));
      if (extendsClique(x)) {
        clique.add(x);
      }
    }
    if (!hasRoomForDraws(clique.size() + 1)) {
      return false;
    }
    addSimplicialVertex(CODE, clique.elements(), clique.size());
    return true;
  }

  private boolean extendsClique(int x) {
    for (int i = 1; i < clique.size(); i++) {
      if (!graph.adjacent(x, clique.getInt(i))) {
        return false;
      }
    }
    return true;
  }
}
