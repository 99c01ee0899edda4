package dev.bellows.core;

import dev.bellows.core.internal.trace.LiftLog;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** Joins the kernels of a graph's components into one kernel of the graph. */
final class ComponentKernels {
  private ComponentKernels() {}

  static Kernel join(Graph original, List<int[]> components, List<Kernel> kernels) {
    if (components.size() != kernels.size()) {
      throw new IllegalArgumentException(
          "there are %d components, but %d kernels".formatted(components.size(), kernels.size()));
    }
    BitSet covered = new BitSet();
    for (int i = 0; i < kernels.size(); i++) {
      requireComponent(original, components.get(i), kernels.get(i).original(), covered);
    }
    int[] kept =
        IntStream.range(0, original.vertexCount())
            .filter(v -> !covered.get(v) && original.weight(v) > 0)
            .toArray();
    List<int[]> ids = new ArrayList<>();
    List<LiftLog> logs = kernels.stream().map(kernel -> kernel.trace().log).toList();
    LiftLog log = LiftLog.beside(original.vertexCount(), components, logs, kept, ids);

    long[] weights = new long[log.kernelVertices()];
    int[][] neighbors = new int[weights.length][];
    for (int i = 0; i < kernels.size(); i++) {
      Graph graph = kernels.get(i).graph();
      int[] id = ids.get(i);
      for (int v = 0; v < id.length; v++) {
        weights[id[v]] = graph.weight(v);
        neighbors[id[v]] = Arrays.stream(graph.neighbors(v)).map(u -> id[u]).sorted().toArray();
      }
    }
    int[] id = ids.get(kernels.size());
    for (int v = 0; v < kept.length; v++) {
      weights[id[v]] = original.weight(kept[v]);
      neighbors[id[v]] =
          positiveNeighbors(original, kept[v]).map(u -> id[Arrays.binarySearch(kept, u)]).toArray();
    }
    return Kernel.of(original, graphOf(weights, neighbors), new Trace(log));
  }

  private static void requireComponent(Graph whole, int[] members, Graph part, BitSet covered) {
    if (members.length != part.vertexCount()) {
      throw new IllegalArgumentException(
          "a component has %d vertices, but its kernel is of a graph of %d"
              .formatted(members.length, part.vertexCount()));
    }
    for (int v = 0; v < members.length; v++) {
      int member = members[v];
      if (covered.get(member)
          || whole.weight(member) <= 0
          || whole.weight(member) != part.weight(v)
          || !Arrays.equals(
              positiveNeighbors(whole, member).toArray(),
              Arrays.stream(part.neighbors(v)).map(u -> members[u]).sorted().toArray())) {
        throw new IllegalArgumentException(
            "vertex %d is in two components, has no positive weight, or differs from its kernel's"
                .formatted(member));
      }
      covered.set(member);
    }
  }

  private static IntStream positiveNeighbors(Graph graph, int v) {
    return Arrays.stream(graph.neighbors(v)).filter(u -> graph.weight(u) > 0);
  }

  private static Graph graphOf(long[] weights, int[][] neighbors) {
    int[] offsets = new int[weights.length + 1];
    for (int v = 0; v < weights.length; v++) {
      offsets[v + 1] = Math.addExact(offsets[v], neighbors[v].length);
    }
    int[] targets = new int[offsets[weights.length]];
    for (int v = 0; v < weights.length; v++) {
      System.arraycopy(neighbors[v], 0, targets, offsets[v], neighbors[v].length);
    }
    return Graph.ofAdjacency(weights, offsets, targets);
  }
}
