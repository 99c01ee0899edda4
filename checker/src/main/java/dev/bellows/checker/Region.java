package dev.bellows.checker;

import java.util.BitSet;
import java.util.Comparator;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** A copy of a few vertices, whose sets the checker searches by itself, within limits. */
final class Region {
  final int[] members;
  final long[] weights;
  final BitSet all = new BitSet();
  private final BitSet[] neighbors;
  long workLeft = 1 << 27;

  /** Takes the graph's weights, and will try the heaviest vertices first. */
  Region(Graph graph, IntStream vertices) {
    this(graph, vertices, v -> graph.weights[v], Comparator.comparingLong(v -> -graph.weights[v]));
  }

  Region(Graph graph, IntStream vertices, IntToLongFunction weight, Comparator<Integer> order) {
    members = vertices.boxed().sorted(order).mapToInt(v -> v).toArray();
    Refusal.unless(members.length <= 4096, "a region is too large");
    weights = IntStream.of(members).mapToLong(weight).toArray();
    all.set(0, members.length);
    neighbors = new BitSet[members.length];
    for (int i = 0; i < members.length; i++) {
      neighbors[i] = new BitSet(members.length);
      for (int j = 0; j < i; j++) {
        if (graph.adjacent(members[i], members[j])) {
          neighbors[i].set(j);
          neighbors[j].set(i);
        }
      }
    }
  }

  /** Returns the optimum of a subset, or least if that is more. It may stop once above most. */
  long heaviest(BitSet set, long least, long most) {
    long best = Math.max(least, 0);
    for (BitSet free = (BitSet) set.clone(); best <= most && bound(free) > best; ) {
      int v = free.nextSetBit(0);
      best =
          Math.addExact(weights[v], heaviest(take(v, free), best - weights[v], most - weights[v]));
    }
    return best;
  }

  /** Takes v out of the free vertices, and returns those of them that can go with it. */
  BitSet take(int v, BitSet free) {
    free.clear(v);
    BitSet rest = (BitSet) free.clone();
    rest.andNot(neighbors[v]);
    return rest;
  }

  /** Splits a set into cliques, of which an independent set holds one vertex at most. */
  long bound(BitSet set) {
    workLeft -= set.cardinality();
    Refusal.unless(workLeft >= 0, "a region is too hard to search");
    long sum = 0;
    for (BitSet rest = (BitSet) set.clone(); !rest.isEmpty(); ) {
      long most = 0;
      BitSet fitting = (BitSet) rest.clone();
      for (int v = fitting.nextSetBit(0); v >= 0; v = fitting.nextSetBit(v)) {
        most = Math.max(most, weights[v]);
        rest.clear(v);
        fitting.and(neighbors[v]);
      }
      sum = Math.addExact(sum, most);
    }
    return sum;
  }
}
