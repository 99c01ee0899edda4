package dev.bellows.solvers.internal.branching;

import dev.bellows.solvers.internal.graph.Greedy;
import dev.bellows.solvers.internal.graph.SearchGraph;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Finds a few vertices whose removal splits a connected graph into large pieces: a minimum vertex
 * cut between the two ends of a breadth-first order, by augmenting paths.
 *
 * <p>In the flow network, vertex v is an arc of capacity one from node 2v to node 2v + 1.
 */
public final class Separator {
  /** Each end is one in so many vertices. */
  private static final int END_DIVISOR = 4;

  private static final int NONE = -1;
  private static final int SOURCE = -2;

  private final SearchGraph graph;
  private final int[] order;
  private final boolean[] inSink;

  /** The vertex from which a path enters each vertex. */
  private final int[] enteredFrom;

  private final int[] parent;
  private final int[] queue;
  private int queued;

  private Separator(SearchGraph graph, int[] order) {
    this.graph = graph;
    this.order = order;
    this.inSink = new boolean[graph.vertexCount];
    this.enteredFrom = new int[graph.vertexCount];
    this.parent = new int[2 * graph.vertexCount];
    this.queue = new int[2 * graph.vertexCount];
    Arrays.fill(enteredFrom, NONE);
    for (int i = 1; i <= order.length / END_DIVISOR; i++) {
      inSink[order[order.length - i]] = true;
    }
  }

  /** Returns a separator of at most so many vertices, or none. */
  public static int[] find(SearchGraph graph, int most) {
    int[] outward = Greedy.breadthFirst(graph, 0);
    Separator flow = new Separator(graph, Greedy.breadthFirst(graph, outward[outward.length - 1]));
    for (int paths = 0; paths <= most; paths++) {
      int end = flow.findPath();
      if (end == NONE) {
        return IntStream.range(0, graph.vertexCount)
            .filter(v -> flow.parent[2 * v] != NONE && flow.parent[2 * v + 1] == NONE)
            .toArray();
      }
      flow.augment(end);
    }
    return new int[0];
  }

  private int findPath() {
    Arrays.fill(parent, NONE);
    queued = 0;
    for (int i = 0; i < order.length / END_DIVISOR; i++) {
      reach(2 * order[i], SOURCE);
    }
    for (int next = 0; next < queued; next++) {
      int node = queue[next];
      int v = node / 2;
      if (node % 2 == 0) {
        if (enteredFrom[v] != SOURCE) {
          reach(enteredFrom[v] == NONE ? node + 1 : 2 * enteredFrom[v] + 1, node);
        }
      } else if (inSink[v]) {
        return node;
      } else {
        if (enteredFrom[v] != NONE) {
          reach(node - 1, node);
        }
        for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
          reach(2 * graph.targets[i], node);
        }
      }
    }
    return NONE;
  }

  private void reach(int node, int from) {
    if (parent[node] == NONE) {
      parent[node] = from;
      queue[queued++] = node;
    }
  }

  private void augment(int end) {
    for (int node = end; node != SOURCE; node = parent[node]) {
      if (node % 2 == 0) {
        int from = parent[node];
        enteredFrom[node / 2] = from == SOURCE ? SOURCE : from == node + 1 ? NONE : from / 2;
      }
    }
  }
}
