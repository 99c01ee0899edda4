package dev.bellows.checker;

import static java.util.Arrays.binarySearch;
import static java.util.Arrays.stream;

import java.util.BitSet;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Edits a region, at a loss of at most d. Outside it, edges may only go and weights only rise. So
 * an independent set keeps what it has there, and its part I in the region needs a stand-in: a set
 * of the edited region that is at most d lighter, and blocks no vertex outside that I did not. A
 * single vertex may block more, if it also pays for the heaviest independent set among those.
 */
final class Replacement {
  final long loss;
  private final Graph graph;
  private final Region before;
  private final Region after;

  /** The vertices outside that the edited region blocks, and which of them each member blocks. */
  private final int[] outside;

  private final BitSet[] blockedBefore;
  private final BitSet[] blockedAfter;

  /** Checks the step, and leaves the graph edited. */
  Replacement(Graph graph, Input in) {
    this.graph = graph;
    loss = in.signed();
    int[] region = stream(in.vertices(graph.size)).sorted().distinct().toArray();
    // Once the vertices that reach outside are decided, a bound mostly settles the others.
    Comparator<Integer> reaching = Comparator.comparing(v -> beyond(v, region).count() == 0);
    before =
        new Region(
            graph,
            stream(region),
            v -> graph.weights[v],
            reaching.thenComparing(v -> -graph.weights[v]));
    Refusal.unless(stream(before.weights).allMatch(w -> w > 0), "the region has a dead vertex");
    int[][] neighbors = stream(before.members).mapToObj(graph::neighbors).toArray(int[][]::new);
    int firstNew = graph.size;
    edit(in, region, firstNew);
    int[] all = IntStream.concat(stream(region), IntStream.range(firstNew, graph.size)).toArray();
    after = new Region(graph, stream(all).filter(v -> graph.weights[v] > 0));
    outside = stream(after.members).flatMap(v -> beyond(v, all)).sorted().distinct().toArray();
    blockedBefore = stream(neighbors).map(this::blocked).toArray(BitSet[]::new);
    var lists = stream(after.members).mapToObj(graph::neighbors);
    blockedAfter = lists.map(this::blocked).toArray(BitSet[]::new);
    visit(0, blocked(outside), (BitSet) before.all.clone());
  }

  private IntStream beyond(int v, int[] region) {
    return stream(graph.neighbors(v)).filter(u -> binarySearch(region, u) < 0);
  }

  private BitSet blocked(int[] vertices) {
    BitSet blocked = new BitSet();
    stream(vertices).map(u -> binarySearch(outside, u)).filter(i -> i >= 0).forEach(blocked::set);
    return blocked;
  }

  private void edit(Input in, int[] region, int firstNew) {
    for (int edit = in.below(5); edit != 0; edit = in.below(5)) {
      int v = edit == 1 ? graph.addVertex(in.number()) : in.below(graph.size);
      Refusal.unless(graph.weights[v] > 0, "a dead vertex is edited");
      boolean inside = v >= firstNew || binarySearch(region, v) >= 0;
      if (edit == 1) {
        stream(in.vertices(v)).forEach(u -> graph.setEdge(u, v, true));
      } else if (edit == 2) {
        long weight = in.number();
        Refusal.unless(inside || weight >= graph.weights[v], "a weight outside the region falls");
        graph.weights[v] = weight;
      } else {
        int u = in.below(graph.size);
        Refusal.unless(u != v && (inside || edit == 4), "a loop, or a new edge outside the region");
        graph.setEdge(u, v, edit == 3);
      }
    }
  }

  /**
   * Checks a set of the region, which leaves some vertices outside open, and all that add to it.
   */
  private void visit(long weight, BitSet open, BitSet free) {
    long spare = standIn(Math.subtractExact(weight, loss), open);
    while (before.bound(free) > spare) {
      int v = free.nextSetBit(0);
      BitSet stillOpen = (BitSet) open.clone();
      stillOpen.andNot(blockedBefore[v]);
      visit(Math.addExact(weight, before.weights[v]), stillOpen, before.take(v, free));
    }
  }

  /** Finds a stand-in of the needed weight, and returns what it has to spare for larger sets. */
  private long standIn(long needed, BitSet open) {
    BitSet harmless = new BitSet();
    after.all.stream().filter(v -> !blockedAfter[v].intersects(open)).forEach(harmless::set);
    long spare = Math.subtractExact(after.heaviest(harmless, 0, Long.MAX_VALUE), needed);
    for (int v = 0; spare < 0 && v < blockedAfter.length && after.weights[v] >= needed; v++) {
      long surplus = after.weights[v] - needed;
      int[] evicted = blockedAfter[v].stream().filter(open::get).map(i -> outside[i]).toArray();
      if (stream(evicted).allMatch(u -> graph.weights[u] <= surplus)) {
        Region lost = new Region(graph, stream(evicted));
        spare = lost.heaviest(lost.all, surplus, surplus) == surplus ? 0 : -1;
      }
    }
    Refusal.unless(spare >= 0, "an independent set of the region has no stand-in");
    return spare;
  }
}
