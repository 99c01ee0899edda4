package dev.bellows.core.internal.flow;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.graph.GraphWatcher;
import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Gives the answers of {@link CriticalSetFinder} for a graph that changes little between calls.
 *
 * <p>Nearly every answer is the empty set. After one, a critical set must contain a vertex whose
 * weighted neighbourhood has changed since, so it is enough to repair the flow at these suspects
 * and to clear each of them. If that fails, the set is found from nothing: how ties are settled
 * depends on the flow, and must not depend on the graph's history.
 */
public final class IncrementalCriticalSet implements GraphWatcher {
  /** A repair may scan the network this often, which is about what a new flow costs. */
  private static final int MAX_SCANS = 32;

  private final WorkGraph graph;
  private final BooleanSupplier stopped;
  private final ResidualSearch search;
  private final VertexSet suspects = new VertexSet();
  private @Nullable SparseFlow flow;
  private long fullSolves;

  private IncrementalCriticalSet(WorkGraph graph, BooleanSupplier stopped) {
    this.graph = graph;
    this.stopped = stopped;
    this.search = new ResidualSearch(graph);
  }

  /** Creates a finder, which watches the graph from now on. */
  public static IncrementalCriticalSet watching(WorkGraph graph, BooleanSupplier stopped) {
    IncrementalCriticalSet finder = new IncrementalCriticalSet(graph, stopped);
    graph.watch(finder);
    return finder;
  }

  /** Returns the set, or no vertices if told to give up. */
  public int[] find() {
    if (flow != null) {
      flow.makeFeasible(suspects);
      long maxArcs = MAX_SCANS * 2 * graph.edgeCount();
      boolean clear = search.clears(flow, suspects, maxArcs);
      graph.charge(Cost.ARC, maxArcs - search.arcsLeft());
      if (clear) {
        suspects.clear();
        return new int[0];
      }
    }
    return solveFully();
  }

  private int[] solveFully() {
    fullSolves++;
    int[] vertices = WorkGraphs.livingVertices(graph);
    DoubleCover network = new DoubleCover(graph, vertices);
    int[] critical = CriticalSetFinder.solve(network, vertices, stopped);
    if (critical == null) {
      return new int[0];
    }
    flow = SparseFlow.of(graph, network, vertices);
    suspects.clear();
    if (critical.length > 0) {
      suspects.addAll(vertices, vertices.length);
    }
    return critical;
  }

  /** How many calls have had to solve the whole graph. */
  long fullSolves() {
    return fullSolves;
  }

  @Override
  public void changed(int v) {
    suspects.add(v);
  }

  @Override
  public void renumbered(int[] oldIds) {
    int[] kept =
        IntStream.range(0, oldIds.length).filter(v -> suspects.contains(oldIds[v])).toArray();
    suspects.clear();
    suspects.addAll(kept, kept.length);
    if (flow != null) {
      flow = flow.renumbered(oldIds);
    }
  }
}
