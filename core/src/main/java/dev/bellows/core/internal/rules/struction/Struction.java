package dev.bellows.core.internal.rules.struction;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.trace.Step;
import java.util.Arrays;

/**
 * What both structions share: N[v] is replaced by new vertices, each of which stands for taking an
 * independent set of N(v) instead of v. Each comes in two variants, as a forward rule that must
 * remove vertices, and as an expansion that may add a few.
 */
public abstract class Struction extends Rule {
  final HeavySets sets = new HeavySets();
  final boolean expanding;

  /** The neighbours of the new vertex that is being made. */
  final VertexSet adjacent = new VertexSet();

  private final int code;
  private final int maxDegree;
  private final HeavyPairs pairs;
  private final VertexSet closed = new VertexSet();

  Struction(RuleContext context, int code, boolean expanding) {
    super(context);
    this.code = code;
    this.expanding = expanding;
    this.maxDegree = context.tuning().integer(Parameter.MAX_DEGREE);
    this.pairs = new HeavyPairs(graph, maxDegree);
  }

  /** Chooses the new vertices, and returns how many they are, or -1 if more than the limit. */
  abstract int plan(int v, Subgraph around, int limit);

  /** The weight that the planned vertex {@code index} will have. */
  abstract long plannedWeight(int index, long centerWeight, Subgraph around);

  /** The heavy set that the planned vertex {@code index} stands for. */
  abstract int plannedSet(int index);

  /** Whether the planned vertices {@code earlier} and {@code later} can both be taken. */
  abstract boolean compatible(int earlier, int later, Subgraph around);

  abstract int maxIncrease();

  /** How many heavy sets may be listed on the way to {@code limit} new vertices. */
  int maxSets(int limit) {
    return limit;
  }

  @Override
  public final boolean apply(int v) {
    int removed = graph.degree(v) + 1;
    int limit = removed + (expanding ? maxIncrease() : -1);
    if (graph.degree(v) > maxDegree || pairs.exceed(v, maxSets(limit))) {
      return false;
    }
    Subgraph around = context.neighborhood(v);
    int added = plan(v, around, limit);
    if (added < 0 || !fitsHeadroom(added, graph.weight(v), around)) {
      return false;
    }
    // The thesis's increasing phase could not reach its target size if it ever shrank the graph.
    if (expanding && added < removed && !context.tuning().localCycles()) {
      return false;
    }
    replace(v, around, added);
    return true;
  }

  private boolean fitsHeadroom(int added, long centerWeight, Subgraph around) {
    long headroom = graph.weightHeadroom();
    for (int i = 0; i < added && headroom >= 0; i++) {
      headroom -= plannedWeight(i, centerWeight, around);
    }
    return headroom >= 0;
  }

  private void replace(int v, Subgraph around, int added) {
    long weight = graph.weight(v);
    int firstNew = graph.idLimit();
    closed.clear();
    closed.add(v);
    closed.addAll(graph.neighbors(v), graph.degree(v));
    graph.stepVertex(v);
    for (int i = 0; i < added; i++) {
      collectOutside(plannedSet(i), around);
      for (int j = 0; j < i; j++) {
        if (!compatible(j, i, around)) {
          adjacent.add(firstNew + j);
        }
      }
      int made =
          graph.addVertex(plannedWeight(i, weight, around), adjacent.elements(), adjacent.size());
      graph.stepSeparator();
      graph.stepVertex(made);
      for (int node = sets.last(plannedSet(i)); node >= 0; node = sets.previous(node)) {
        graph.stepVertex(around.vertex(sets.member(node)));
      }
    }
    record(code);
    graph.removeClosedNeighborhood(v);
    graph.addToOffset(weight);
  }

  /** Sets {@link #adjacent} to the neighbours of a heavy set outside N[v], ascending. */
  private void collectOutside(int set, Subgraph around) {
    adjacent.clear();
    for (int node = sets.last(set); node >= 0; node = sets.previous(node)) {
      int x = around.vertex(sets.member(node));
      int[] neighbors = graph.neighbors(x);
      graph.charge(Cost.ENTRY, graph.degree(x));
      for (int i = 0, end = graph.degree(x); i < end; i++) {
        if (!closed.contains(neighbors[i])) {
          adjacent.add(neighbors[i]);
        }
      }
    }
    Arrays.sort(adjacent.elements(), 0, adjacent.size());
  }

  /** Each new vertex in the set becomes the set it stands for. If there is none, adds v. */
  public static void lift(Step step, boolean[] in) {
    boolean any = false;
    for (int at = 2; at < step.size(); at = step.groupEnd(at) + 1) {
      if (in[step.get(at)]) {
        step.setAll(at + 1, in, true);
        any = true;
      }
    }
    in[step.get(0)] = !any;
  }
}
