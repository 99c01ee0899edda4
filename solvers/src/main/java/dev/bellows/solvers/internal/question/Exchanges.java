package dev.bellows.solvers.internal.question;

import dev.bellows.core.Graph;
import dev.bellows.solvers.internal.search.Budget;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.ArrayDeque;
import java.util.BitSet;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * Looks for good maximal sets beside a given one: a vertex enters, its neighbours leave, and free
 * vertices fill up. They are the answer where no rank can be proved, and else cut off most nodes.
 */
final class Exchanges {
  private static final long WORK_PER_ENTRY = 5;

  /** The work that it does even in a spent budget, since the caller is owed some sets. */
  private static final double LAST_WORK = 0.2;

  private final Graph graph;
  private final BestSets best;
  private final int count;
  private long overdrawn;

  Exchanges(Graph graph, BestSets best, int count) {
    this.graph = graph;
    this.best = best;
    this.count = count;
  }

  /** Offers a maximal set, the sets beside it if it is kept, and so on from those that are. */
  void offerAround(BitSet start, Budget budget) {
    Queue<BitSet> kept = new ArrayDeque<>();
    if (best.offer(start)) {
      kept.add(start);
    }
    while (!kept.isEmpty() && count > 1) {
      BitSet set = kept.remove();
      if (graph.weightOf(set) < best.toBeat()) {
        continue;
      }
      for (int v : cheapestEntries(set)) {
        BitSet other = (BitSet) set.clone();
        IntStream.of(graph.neighbors(v)).forEach(other::clear);
        other.set(v);
        BitSet maximal = graph.makeMaximal(other);
        if (best.offer(maximal)) {
          kept.add(maximal);
        }
        long work = WORK_PER_ENTRY * (graph.vertexCount() + graph.edgeCount());
        if (!budget.spent()) {
          budget.charge(work);
        } else {
          overdrawn += work;
          if (overdrawn > 1e9 * LAST_WORK) {
            return;
          }
        }
      }
    }
  }

  /** Returns some vertices outside the set that outweigh the most of what they would displace. */
  private int[] cheapestEntries(BitSet set) {
    long[] displaced = new long[graph.vertexCount()];
    set.stream()
        .forEach(
            v -> IntStream.of(graph.neighbors(v)).forEach(u -> displaced[u] += graph.weight(v)));
    int[] outside = graph.verticesOutside(set).stream().filter(v -> graph.weight(v) > 0).toArray();
    IntArrays.mergeSort(
        outside,
        (u, v) -> Long.compare(displaced[u] - graph.weight(u), displaced[v] - graph.weight(v)));
    return IntArrays.trim(outside, 2 * count);
  }
}
