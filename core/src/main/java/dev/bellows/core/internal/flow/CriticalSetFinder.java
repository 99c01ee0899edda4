package dev.bellows.core.internal.flow;

import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds a maximal critical independent set from a maximum flow in the {@link DoubleCover}.
 *
 * <p>Read left v as "v is in" and right v as "v is out". Residual arcs are then implications, and a
 * set of nodes closed under them is a minimum cut. What the source reaches is forced. The rest are
 * ties, settled as in 2-SAT by the order of strongly connected components; without that step a
 * bipartite graph with equal weights would not be reduced at all.
 */
public final class CriticalSetFinder {
  private static final int STOP_CHECK_MASK = 1023;

  private final DoubleCover network;
  private final int n;
  private final BooleanSupplier stopped;

  /** Lower is truer: 0 for forced nodes, then components in the order in which they close. */
  private final int[] component;

  private final int[] discovered;
  private final int[] lowLink;
  private final int[] nextArc;
  private final IntArrayList path = new IntArrayList();
  private final IntArrayList open = new IntArrayList();
  private int clock;
  private int components;

  private CriticalSetFinder(DoubleCover network, BooleanSupplier stopped) {
    this.network = network;
    this.n = network.n;
    this.stopped = stopped;
    this.component = new int[2 * n];
    this.discovered = new int[2 * n];
    this.lowLink = new int[2 * n];
    this.nextArc = new int[2 * n];
    Arrays.fill(component, Integer.MAX_VALUE);
  }

  /** Returns the set, or no vertices if {@code stopped} says to give up. */
  public static int[] find(WorkGraph graph, BooleanSupplier stopped) {
    int[] vertices = WorkGraphs.livingVertices(graph);
    int[] critical = solve(new DoubleCover(graph, vertices), vertices, stopped);
    return Objects.requireNonNullElse(critical, new int[0]);
  }

  /** Returns the set and leaves a maximum flow in the network, or returns null if stopped. */
  static int @Nullable [] solve(DoubleCover network, int[] vertices, BooleanSupplier stopped) {
    if (!new PushRelabel(network).run(stopped)) {
      return null;
    }
    CriticalSetFinder finder = new CriticalSetFinder(network, stopped);
    finder.markForced();
    for (int v = 0; v < vertices.length; v++) {
      if (!finder.closeComponentsFrom(v) || !finder.closeComponentsFrom(network.n + v)) {
        return null;
      }
    }
    return IntStream.range(0, vertices.length)
        .filter(v -> finder.component[v] < finder.component[network.n + v])
        .map(v -> vertices[v])
        .toArray();
  }

  private void markForced() {
    IntArrayList reached = new IntArrayList();
    for (int v = 0; v < n; v++) {
      if (network.excess[v] > 0) {
        component[v] = 0;
        reached.add(v);
      }
    }
    for (int i = 0; i < reached.size(); i++) {
      int node = reached.getInt(i);
      int v = network.vertexOf(node);
      for (int arc = network.firstArc[v]; arc < network.firstArc[v + 1]; arc++) {
        int to = network.across(node, arc);
        if (component[to] != 0 && network.isResidual(node, arc)) {
          component[to] = 0;
          reached.add(to);
        }
      }
    }
  }

  private boolean isTied(int node) {
    int v = network.vertexOf(node);
    return component[v] != 0 && component[n + v] != 0;
  }

  /** The mirror image of a maximum flow is one too, and so is their mean, which is used here. */
  private boolean implies(int node, int arc) {
    return network.isResidual(node, arc) || network.inflow[network.reverse[arc]] > 0;
  }

  /** Tarjan's algorithm on the tied nodes, without recursion. Returns false if stopped. */
  private boolean closeComponentsFrom(int root) {
    if (discovered[root] == 0 && isTied(root)) {
      discover(root);
    }
    while (!path.isEmpty()) {
      int node = path.topInt();
      if (nextArc[node] == network.firstArc[network.vertexOf(node) + 1]) {
        finish(path.popInt());
        continue;
      }
      int arc = nextArc[node]++;
      int to = network.across(node, arc);
      if (!implies(node, arc) || !isTied(to)) {
        continue;
      }
      if (discovered[to] == 0) {
        discover(to);
        if ((clock & STOP_CHECK_MASK) == 0 && stopped.getAsBoolean()) {
          return false;
        }
      } else if (component[to] == Integer.MAX_VALUE) {
        lowLink[node] = Math.min(lowLink[node], discovered[to]);
      }
    }
    return true;
  }

  private void discover(int node) {
    discovered[node] = ++clock;
    lowLink[node] = clock;
    nextArc[node] = network.firstArc[network.vertexOf(node)];
    path.push(node);
    open.push(node);
  }

  private void finish(int node) {
    if (lowLink[node] < discovered[node]) {
      lowLink[path.topInt()] = Math.min(lowLink[path.topInt()], lowLink[node]);
      return;
    }
    components++;
    int member;
    do {
      member = open.popInt();
      component[member] = components;
    } while (member != node);
  }
}
