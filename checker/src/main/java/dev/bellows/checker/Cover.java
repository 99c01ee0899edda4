package dev.bellows.checker;

import static java.util.Arrays.stream;
import static java.util.Comparator.comparing;

import java.util.HashMap;
import java.util.Map;
import java.util.function.IntToLongFunction;

/**
 * A dual solution of a linear relaxation. A <em>row</em> gives its members sizes, of which a set
 * has at most the capacity. Its charge, times a member's size, pays that member's weight. So no set
 * outweighs the charges times the capacities plus all that stays unpaid. It falls short of that sum
 * by what its members are overpaid, and by what is unpaid of the others.
 */
final class Cover {
  /** Checks the step, and returns a bound on the sets that hold a vertex which it has removed. */
  static long check(Graph graph, Input in) {
    long scale = 1L << in.below(63);
    long sum = Math.multiplyExact(graph.weightOf(graph.living()), scale);
    long[] unpaid = stream(graph.weights, 0, graph.size).map(w -> Math.max(w, 0) * scale).toArray();
    long[] overpaid = new long[graph.size];
    for (long charge = in.number(); charge > 0; charge = in.number()) {
      int[] members = in.vertices(graph.size);
      Map<Integer, Long> sizes = new HashMap<>();
      sum = Math.addExact(sum, Math.multiplyExact(charge, capacity(graph, in, members, sizes)));
      for (int v : members) {
        long payment = Math.multiplyExact(charge, sizes.getOrDefault(v, 1L));
        long paid = Math.min(payment, unpaid[v]);
        unpaid[v] -= paid;
        sum -= paid;
        overpaid[v] += Math.min(payment - paid, Long.MAX_VALUE - overpaid[v]);
      }
    }
    int[] removed = in.vertices(graph.size);
    long bound = 0;
    for (int v : removed) {
      long lacking = stream(graph.neighbors(v)).mapToLong(u -> unpaid[u]).max().orElse(0);
      bound = Math.max(bound, (sum - Math.max(overpaid[v], lacking)) / scale);
    }
    graph.kill(removed);
    return bound;
  }

  /** Reads the kind of a row and any sizes but 1, and returns its capacity. */
  private static long capacity(Graph graph, Input in, int[] members, Map<Integer, Long> sizes) {
    int kind = in.below(3);
    Refusal.unless(kind != 0 || graph.isClique(members), "a row is no clique");
    // Of two vertices that follow each other in a closed walk, a set holds one at most.
    for (int i = 0; kind == 1 && i < members.length; i++) {
      Refusal.unless(graph.adjacent(members[i], members[(i + 1) % members.length]), "no walk");
    }
    if (kind < 2) {
      return kind == 0 ? 1 : members.length / 2;
    }
    stream(members).forEach(v -> sizes.put(v, in.number()));
    IntToLongFunction size = v -> sizes.getOrDefault(v, 1L);
    Region row = new Region(graph, stream(members), size, comparing(v -> -size.applyAsLong(v)));
    return row.heaviest(row.all, 0, Long.MAX_VALUE);
  }
}
