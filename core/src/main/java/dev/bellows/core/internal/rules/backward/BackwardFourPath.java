package dev.bellows.core.internal.rules.backward;

import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;

/** Backward Reduction 6. Both edges of a v-shape with a light middle v3 get a new vertex. */
public final class BackwardFourPath extends BackwardRule {
  public static final int CODE = 26;

  public BackwardFourPath(RuleContext context) {
    super(context);
  }

  @Override
  boolean expand(int v3) {
    if (!isVShape(v3) || graph.weight(v3) >= graph.weight(lighterNeighbor(v3))) {
      return false;
    }
    int v1 = graph.neighbor(v3, 0);
    int v5 = graph.neighbor(v3, 1);
    int v2 = subdivide(v1, v3);
    int v4 = subdivide(v5, v3);
    graph.addToOffset(graph.weight(v3) - graph.weight(v2) - graph.weight(v4));
    record(CODE, v1, v5, v3, v2, v4);
    return true;
  }

  private int subdivide(int end, int v3) {
    graph.removeEdge(end, v3);
    int between = graph.addVertex(weightAbove(graph.weight(v3)), end, v3);
    graph.addWeight(end, graph.weight(between) - graph.weight(v3));
    return between;
  }

  /** Drops v2 and v4, and has v3 exactly if neither end is in the set. */
  public static void lift(Step step, boolean[] in) {
    in[step.get(2)] = !in[step.get(0)] && !in[step.get(1)];
    step.setAll(3, in, false);
  }
}
