package dev.bellows.solvers.internal;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/**
 * The best independent set so far, pieced together from the searches.
 *
 * <p>Where two independent sets differ, the difference falls into connected regions, and either
 * set's side of each region can be taken whatever is taken elsewhere. Taking the heavier side
 * everywhere gives a set at least as heavy as both.
 */
final class Incumbent {
  private final SearchGraph graph;
  private final BitSet vertices;
  private final BitSet differing = new BitSet();
  private final IntArrayList region = new IntArrayList();
  private long weight;

  Incumbent(SearchGraph graph, BitSet start) {
    this.graph = graph;
    this.vertices = (BitSet) start.clone();
    this.weight = start.stream().mapToLong(v -> graph.weights[v]).sum();
  }

  BitSet vertices() {
    return vertices;
  }

  long weight() {
    return weight;
  }

  /** Takes over each region in which {@code other} is heavier. */
  void absorb(WorkingSet other) {
    for (int v = 0; v < graph.vertexCount; v++) {
      if (other.contains(v) != vertices.get(v)) {
        differing.set(v);
      }
    }
    for (int v = differing.nextSetBit(0); v >= 0; v = differing.nextSetBit(v + 1)) {
      long gain = collectRegion(v);
      if (gain > 0) {
        region.forEach(vertices::flip);
        weight += gain;
      }
    }
  }

  /** Moves the region of {@code start} out of the difference; returns the gain of flipping it. */
  private long collectRegion(int start) {
    region.clear();
    region.add(start);
    differing.clear(start);
    long gain = 0;
    for (int next = 0; next < region.size(); next++) {
      int v = region.getInt(next);
      gain += vertices.get(v) ? -graph.weights[v] : graph.weights[v];
      for (int i = graph.offsets[v]; i < graph.offsets[v + 1]; i++) {
        int u = graph.targets[i];
        if (differing.get(u)) {
          differing.clear(u);
          region.add(u);
        }
      }
    }
    return gain;
  }
}
