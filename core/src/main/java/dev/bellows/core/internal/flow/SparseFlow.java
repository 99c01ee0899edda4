package dev.bellows.core.internal.flow;

import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.graph.WorkGraph;
import java.util.Arrays;

/**
 * A flow in the {@link DoubleCover} of a graph that keeps changing.
 *
 * <p>Each right node lists its <em>senders</em>, the left nodes from which it gets flow. These
 * lists are short, and unlike arc indices they stay valid when neighbour lists shift.
 */
final class SparseFlow {
  private static final int[] NO_SENDERS = {};
  private static final long[] NO_AMOUNTS = {};

  private final WorkGraph graph;
  private int[][] senders = {};
  private long[][] amounts = {};
  private int[] senderCount = {};
  private long[] sent = {};
  private long[] received = {};

  /** Creates the zero flow. */
  SparseFlow(WorkGraph graph) {
    this.graph = graph;
    reserve();
  }

  /** Copies the flow of a network that was built on {@code vertices}. */
  static SparseFlow of(WorkGraph graph, DoubleCover network, int[] vertices) {
    SparseFlow flow = new SparseFlow(graph);
    for (int v = 0; v < network.n; v++) {
      for (int arc = network.firstArc[v]; arc < network.firstArc[v + 1]; arc++) {
        if (network.inflow[arc] > 0) {
          flow.append(vertices[network.head[arc]], vertices[v], network.inflow[arc]);
        }
      }
    }
    return flow;
  }

  /** The flow between the vertices that survived a compaction, under their new ids. */
  SparseFlow renumbered(int[] oldIds) {
    SparseFlow flow = new SparseFlow(graph);
    for (int to = 0; to < oldIds.length && oldIds[to] < senders.length; to++) {
      int old = oldIds[to];
      for (int i = 0; i < senderCount[old]; i++) {
        int from = Arrays.binarySearch(oldIds, senders[old][i]);
        if (from >= 0) {
          flow.append(from, to, amounts[old][i]);
        }
      }
    }
    return flow;
  }

  /** What left v has yet to send. */
  long supply(int v) {
    return graph.weight(v) - sent[v];
  }

  /** What right v can still take. */
  long demand(int v) {
    return graph.weight(v) - received[v];
  }

  int senderCount(int v) {
    return senderCount[v];
  }

  int sender(int v, int index) {
    return senders[v][index];
  }

  /** The flow from left {@code from} into right {@code to}. */
  long amount(int from, int to) {
    int index = indexOf(from, to);
    return index < 0 ? 0 : amounts[to][index];
  }

  /** Changes that flow, which must not become negative. */
  void add(int from, int to, long change) {
    int index = indexOf(from, to);
    if (index >= 0) {
      addAt(to, index, change);
    } else if (change > 0) {
      append(from, to, change);
    }
  }

  /**
   * Cancels the flow that the graph can no longer carry.
   *
   * @param changed all that a watcher has been told of since the flow was last feasible. Vertices
   *     that lose flow are neighbours, or former neighbours, of one that changed, and so among
   *     them.
   */
  void makeFeasible(VertexSet changed) {
    reserve();
    for (int i = 0; i < changed.size(); i++) {
      cancelOnLostEdges(changed.get(i));
    }
    for (int i = 0; i < changed.size(); i++) {
      if (graph.alive(changed.get(i))) {
        cancelAboveWeight(changed.get(i));
      }
    }
  }

  private void cancelOnLostEdges(int v) {
    for (int i = senderCount[v] - 1; i >= 0; i--) {
      int from = senders[v][i];
      if (!graph.alive(v) || !graph.alive(from) || !graph.adjacent(from, v)) {
        addAt(v, i, -amounts[v][i]);
      }
    }
  }

  private void cancelAboveWeight(int v) {
    for (int i = senderCount[v] - 1; demand(v) < 0; i--) {
      addAt(v, i, Math.max(demand(v), -amounts[v][i]));
    }
    for (int i = 0; supply(v) < 0; i++) {
      int to = graph.neighbor(v, i);
      add(v, to, Math.max(supply(v), -amount(v, to)));
    }
  }

  private int indexOf(int from, int to) {
    int index = senderCount[to] - 1;
    while (index >= 0 && senders[to][index] != from) {
      index--;
    }
    return index;
  }

  private void append(int from, int to, long amount) {
    int index = senderCount[to]++;
    if (index == senders[to].length) {
      senders[to] = Arrays.copyOf(senders[to], 2 * index + 2);
      amounts[to] = Arrays.copyOf(amounts[to], 2 * index + 2);
    }
    senders[to][index] = from;
    amounts[to][index] = 0;
    addAt(to, index, amount);
  }

  private void addAt(int to, int index, long change) {
    sent[senders[to][index]] += change;
    received[to] += change;
    amounts[to][index] += change;
    if (amounts[to][index] == 0) {
      int last = --senderCount[to];
      senders[to][index] = senders[to][last];
      amounts[to][index] = amounts[to][last];
    }
  }

  private void reserve() {
    int old = senders.length;
    int capacity = graph.capacity();
    if (old < capacity) {
      senders = Arrays.copyOf(senders, capacity);
      amounts = Arrays.copyOf(amounts, capacity);
      senderCount = Arrays.copyOf(senderCount, capacity);
      sent = Arrays.copyOf(sent, capacity);
      received = Arrays.copyOf(received, capacity);
      Arrays.fill(senders, old, capacity, NO_SENDERS);
      Arrays.fill(amounts, old, capacity, NO_AMOUNTS);
    }
  }
}
