package dev.bellows.core.internal.flow;

import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import java.util.Arrays;

/**
 * The flow network of the critical-set rule, and a flow in it.
 *
 * <p>Vertex v has a left node v, which the source supplies with w(v), and a right node n + v, which
 * can pass w(v) to the sink. Each edge uv gives unbounded arcs from left u to right v and from left
 * v to right u. Both nodes of v use the same range of arc indices.
 */
final class DoubleCover {
  final WorkGraph graph;
  final int n;
  final int[] firstArc;
  final int[] head;
  final int[] reverse;

  /** For the arc from v to u: the flow from left u into right v. */
  final long[] inflow;

  /** What each node holds and has not passed on. */
  final long[] excess;

  /** What each right node can still pass to the sink. */
  final long[] demand;

  DoubleCover(WorkGraph graph, int[] vertices) {
    this.graph = graph;
    n = vertices.length;
    int arcs = Math.toIntExact(2 * graph.edgeCount());
    graph.chargePass();
    firstArc = new int[n + 1];
    head = new int[arcs];
    reverse = new int[arcs];
    inflow = new long[arcs];
    excess = new long[2 * n];
    demand = new long[n];
    for (int v = 0; v < n; v++) {
      firstArc[v + 1] = firstArc[v] + graph.degree(vertices[v]);
      excess[v] = graph.weight(vertices[v]);
      demand[v] = excess[v];
    }
    int[] index = WorkGraphs.inverse(vertices, graph.idLimit());
    int[] next = Arrays.copyOf(firstArc, n);
    for (int v = 0, arc = 0; v < n; v++) {
      for (int i = 0; i < graph.degree(vertices[v]); i++, arc++) {
        head[arc] = index[graph.neighbor(vertices[v], i)];
        reverse[arc] = next[head[arc]]++;
      }
    }
  }

  int vertexOf(int node) {
    return node < n ? node : node - n;
  }

  /** The node at the other end of one of this node's arcs. */
  int across(int node, int arc) {
    return node < n ? n + head[arc] : head[arc];
  }

  boolean isResidual(int node, int arc) {
    return node < n || inflow[arc] > 0;
  }
}
