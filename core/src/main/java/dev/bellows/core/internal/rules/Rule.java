package dev.bellows.core.internal.rules;

import dev.bellows.core.internal.graph.ProofLog;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.trace.Step;
import org.jspecify.annotations.Nullable;

/**
 * A transformation of G into G' that adds d to the offset.
 *
 * <p>The contract: α(G) = α(G') + d, and every independent set I of G' lifts to an independent set
 * of G of weight at least w'(I) + d. A rule that does not apply leaves the graph as it was.
 */
public abstract class Rule {
  /** The code of the step that {@link #include} records. */
  public static final int INCLUSION_CODE = 1;

  protected final WorkGraph graph;
  protected final RuleContext context;

  /** For a rule whose changes do not explain themselves; null unless a certificate is logged. */
  protected final @Nullable ProofLog proof;

  protected Rule(RuleContext context) {
    this.graph = context.graph();
    this.context = context;
    this.proof = graph.proof();
  }

  /** Applies the rule at the living vertex v, if it can, and returns whether it did. */
  public abstract boolean apply(int v);

  /** Records a step for the lift that is registered under {@code code}. */
  protected final void record(int code, int... vertices) {
    for (int v : vertices) {
      graph.stepVertex(v);
    }
    graph.endStep(code);
  }

  /** Appends N(v) to the step being recorded. */
  protected final void recordNeighbors(int v) {
    for (int i = 0; i < graph.degree(v); i++) {
      graph.stepVertex(graph.neighbor(v, i));
    }
  }

  /** Puts v into the solution for good. */
  protected final void include(int v) {
    record(INCLUSION_CODE, v);
    graph.addToOffset(graph.weight(v));
    graph.removeClosedNeighborhood(v);
  }

  /** Explains that x goes, since its neighbour v can take its place in any set. */
  protected final void explainExchange(int x, int v) {
    if (proof != null) {
      proof.exchange(x, v);
    }
  }

  /** Whether v has exactly two neighbours, and they are not adjacent. */
  protected final boolean isVShape(int v) {
    return graph.degree(v) == 2 && !graph.adjacent(graph.neighbor(v, 0), graph.neighbor(v, 1));
  }

  /** The lighter neighbour of a degree-2 vertex. */
  protected final int lighterNeighbor(int v) {
    int x = graph.neighbor(v, 0);
    int y = graph.neighbor(v, 1);
    return graph.weight(x) <= graph.weight(y) ? x : y;
  }

  /** Makes x adjacent to every neighbour of y. The two must not be adjacent. */
  protected final void joinToNeighborsOf(int x, int y) {
    for (int i = 0; i < graph.degree(y); i++) {
      graph.addEdge(x, graph.neighbor(y, i));
    }
  }

  /** The lift of a rule that keeps every independent set independent, and its weight. */
  public static void liftUnchanged(Step step, boolean[] in) {}

  /** The lift that drops every vertex of the step. */
  public static void liftByDropping(Step step, boolean[] in) {
    step.setAll(0, in, false);
  }
}
