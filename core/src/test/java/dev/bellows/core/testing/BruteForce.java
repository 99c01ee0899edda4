package dev.bellows.core.testing;

import dev.bellows.core.Graph;
import java.util.BitSet;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** The independent checker: plain enumeration, sharing nothing with the reducer. */
public final class BruteForce {
  private BruteForce() {}

  /** Visits every independent set, the empty one too. The set is reused between visits. */
  public static void forEachIndependentSet(Graph graph, Consumer<BitSet> visitor) {
    extend(graph, new BitSet(), 0, visitor);
  }

  private static void extend(Graph graph, BitSet set, int from, Consumer<BitSet> visitor) {
    visitor.accept(set);
    for (int v = from; v < graph.vertexCount(); v++) {
      if (IntStream.of(graph.neighbors(v)).noneMatch(set::get)) {
        set.set(v);
        extend(graph, set, v + 1, visitor);
        set.clear(v);
      }
    }
  }

  /** A heaviest independent set. Graphs of up to about 50 vertices are quick. */
  public static BitSet best(Graph graph) {
    BitSet free = new BitSet();
    free.set(0, graph.vertexCount());
    return best(graph, free);
  }

  private static BitSet best(Graph graph, BitSet free) {
    int pivot = -1;
    long mostNeighbors = 0;
    for (int v = free.nextSetBit(0); v >= 0; v = free.nextSetBit(v + 1)) {
      int neighbors = 0;
      for (int i = 0; i < graph.degree(v); i++) {
        neighbors += free.get(graph.neighbor(v, i)) ? 1 : 0;
      }
      if (neighbors > mostNeighbors) {
        pivot = v;
        mostNeighbors = neighbors;
      }
    }
    BitSet rest = (BitSet) free.clone();
    if (pivot < 0) {
      free.stream().filter(v -> graph.weight(v) <= 0).forEach(rest::clear);
      return rest;
    }
    rest.clear(pivot);
    BitSet without = best(graph, rest);
    IntStream.of(graph.neighbors(pivot)).forEach(rest::clear);
    BitSet with = best(graph, rest);
    with.set(pivot);
    return graph.weightOf(with) > graph.weightOf(without) ? with : without;
  }

  public static long optimum(Graph graph) {
    return graph.weightOf(best(graph));
  }
}
