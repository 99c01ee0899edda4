package dev.bellows.core.internal.flow;

import dev.bellows.core.internal.graph.Cost;
import it.unimi.dsi.fastutil.ints.IntArrayFIFOQueue;
import java.util.Arrays;
import java.util.function.BooleanSupplier;

/** Maximum flow on a {@link DoubleCover}: first-in first-out push-relabel with global relabels. */
final class PushRelabel {
  private static final int UNREACHABLE = Integer.MAX_VALUE - 1;
  private static final int STOP_CHECK_MASK = 1023;

  private final DoubleCover network;
  private final int n;
  private final int[] height;
  private final int[] currentArc;
  private final int[] frontier;
  private final IntArrayFIFOQueue active = new IntArrayFIFOQueue();
  private long work;

  PushRelabel(DoubleCover network) {
    this.network = network;
    this.n = network.n;
    this.height = new int[2 * n];
    this.currentArc = new int[2 * n];
    this.frontier = new int[2 * n];
  }

  /** Leaves a maximum flow in the network, unless it is stopped; returns whether it finished. */
  boolean run(BooleanSupplier stopped) {
    fillGreedily();
    for (int round = 0; ; round++) {
      if (round == 0 || work > network.head.length / 2 + n) {
        if (!relabelAll(stopped)) {
          return false;
        }
      }
      if (active.isEmpty()) {
        returnExcess();
        return true;
      }
      if ((round & STOP_CHECK_MASK) == 0 && stopped.getAsBoolean()) {
        return false;
      }
      discharge(active.dequeueInt());
    }
  }

  private void fillGreedily() {
    for (int v = 0; v < n; v++) {
      for (int arc = network.firstArc[v]; arc < network.firstArc[v + 1]; arc++) {
        long amount = Math.min(network.demand[v], network.excess[network.head[arc]]);
        network.inflow[arc] = amount;
        network.demand[v] -= amount;
        network.excess[network.head[arc]] -= amount;
      }
    }
  }

  /** Sets each height to the distance to the sink, and queues the nodes that can reach it. */
  private boolean relabelAll(BooleanSupplier stopped) {
    work = 0;
    active.clear();
    Arrays.fill(height, UNREACHABLE);
    int size = 0;
    for (int v = 0; v < n; v++) {
      if (network.demand[v] > 0) {
        height[n + v] = 0;
        frontier[size++] = n + v;
      }
    }
    for (int i = 0; i < size; i++) {
      if ((i & STOP_CHECK_MASK) == 0 && stopped.getAsBoolean()) {
        return false;
      }
      int node = frontier[i];
      int v = network.vertexOf(node);
      currentArc[node] = network.firstArc[v];
      chargeArcsOf(v);
      for (int arc = network.firstArc[v]; arc < network.firstArc[v + 1]; arc++) {
        int from = network.across(node, arc);
        if (height[from] == UNREACHABLE && network.isResidual(from, network.reverse[arc])) {
          height[from] = height[node] + 1;
          frontier[size++] = from;
        }
      }
    }
    // Farthest first, so that excess gathers on its way down.
    for (int i = size - 1; i >= 0; i--) {
      if (network.excess[frontier[i]] > 0) {
        active.enqueue(frontier[i]);
      }
    }
    return true;
  }

  private void discharge(int node) {
    int v = network.vertexOf(node);
    chargeArcsOf(v);
    if (node >= n) {
      long absorbed = Math.min(network.excess[node], network.demand[v]);
      network.excess[node] -= absorbed;
      network.demand[v] -= absorbed;
    }
    while (network.excess[node] > 0 && height[node] != UNREACHABLE) {
      int arc = currentArc[node];
      if (arc == network.firstArc[v + 1]) {
        relabel(node, v);
      } else if (network.isResidual(node, arc)
          && height[network.across(node, arc)] < height[node]) {
        push(node, arc);
      } else {
        currentArc[node]++;
      }
    }
  }

  private void chargeArcsOf(int v) {
    network.graph.charge(Cost.ARC, network.firstArc[v + 1] - network.firstArc[v] + 1);
  }

  private void push(int node, int arc) {
    int to = network.across(node, arc);
    long amount = network.excess[node];
    if (node < n) {
      network.inflow[network.reverse[arc]] += amount;
    } else {
      amount = Math.min(amount, network.inflow[arc]);
      network.inflow[arc] -= amount;
    }
    if (network.excess[to] == 0) {
      active.enqueue(to);
    }
    network.excess[node] -= amount;
    network.excess[to] += amount;
  }

  private void relabel(int node, int v) {
    int lowest = UNREACHABLE;
    for (int arc = network.firstArc[v]; arc < network.firstArc[v + 1]; arc++) {
      if (network.isResidual(node, arc) && height[network.across(node, arc)] < lowest) {
        lowest = height[network.across(node, arc)];
        currentArc[node] = arc;
      }
    }
    height[node] = lowest >= 2 * n ? UNREACHABLE : lowest + 1;
    work += network.firstArc[v + 1] - network.firstArc[v] + 1;
  }

  /** Turns the preflow into a flow: what is stuck on the right goes back where it came from. */
  private void returnExcess() {
    for (int v = 0; v < n; v++) {
      for (int arc = network.firstArc[v]; network.excess[n + v] > 0; arc++) {
        long amount = Math.min(network.excess[n + v], network.inflow[arc]);
        network.inflow[arc] -= amount;
        network.excess[n + v] -= amount;
        network.excess[network.head[arc]] += amount;
      }
    }
  }
}
