package dev.bellows.checker;

import static java.util.Comparator.comparing;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Decides vertices pass by pass. A state stands for choices so far: their weight, and the undecided
 * vertices that they block. Each successor of a state is kept, or else another is ahead of it by
 * the heaviest independent set that only that other one blocks.
 */
final class Sweep {
  private record State(long weight, BitSet blocked) {}

  /** The vertex that each bit of the states stands for. A dead one's bit is free. */
  private final List<Integer> bits = new ArrayList<>();

  private List<State> states = List.of(new State(0, new BitSet()));

  /** Kills the vertices that it decides, and returns the greatest weight of a state. */
  long check(Graph graph, Input in) {
    for (int[] next = in.vertices(graph.size); next.length > 0; next = in.vertices(graph.size)) {
      Refusal.unless(next.length <= 8 && states.size() < 1 << 23, "a pass is too large");
      Refusal.unless(IntStream.of(next).allMatch(v -> graph.weights[v] > 0), "a vertex is dead");
      pass(graph, next, in);
    }
    return states.stream().mapToLong(State::weight).max().orElseThrow();
  }

  private int bit(Graph graph, int v) {
    if (!bits.contains(v)) {
      var free = bits.stream().filter(u -> graph.weights[u] <= 0).findFirst();
      free.ifPresentOrElse(u -> bits.set(bits.indexOf(u), v), () -> bits.add(v));
    }
    return bits.indexOf(v);
  }

  private static BitSet with(BitSet set, int... more) {
    BitSet copy = (BitSet) set.clone();
    for (int bit : more) {
      copy.set(bit);
    }
    return copy;
  }

  private void pass(Graph graph, int[] next, Input in) {
    int count = 1 << next.length;
    BitSet[] taken = new BitSet[count];
    State[] gains = new State[count];
    taken[0] = new BitSet();
    gains[0] = new State(0, new BitSet());
    for (int i = 0; i < next.length; i++) {
      int[] around = IntStream.of(graph.neighbors(next[i])).map(u -> bit(graph, u)).toArray();
      for (int m = 0; m < 1 << i; m++) {
        long weight = Math.addExact(gains[m].weight, graph.weights[next[i]]);
        taken[m + (1 << i)] = with(taken[m], bit(graph, next[i]));
        gains[m + (1 << i)] = new State(weight, with(gains[m].blocked, around));
      }
    }
    graph.kill(next);
    IntStream all = bits.stream().mapToInt(v -> v);
    Region region = new Region(graph, all, v -> graph.weights[v], comparing(bits::indexOf));
    List<State> kept = new ArrayList<>();
    BitSet seen = new BitSet();
    int limit = states.size() * count;
    for (int id = in.below(limit + 1) - 1; id >= 0; id = in.below(limit + 1) - 1) {
      seen.set(id);
      BitSet blocked = with(states.get(id / count).blocked);
      blocked.or(gains[id % count].blocked);
      blocked.andNot(taken[count - 1]);
      long weight = Math.addExact(states.get(id / count).weight, gains[id % count].weight);
      int back = in.below(kept.size() + 1);
      if (back == 0) {
        kept.add(new State(weight, blocked));
      } else {
        BitSet lost = with(kept.get(kept.size() - back).blocked);
        lost.andNot(blocked);
        long lead = kept.get(kept.size() - back).weight - weight;
        region.workLeft += 1 << 10;
        Refusal.unless(region.heaviest(lost, lead, lead) == lead, "a state leads by too little");
      }
    }
    for (int id = seen.nextClearBit(0); id < limit; id = seen.nextClearBit(id + 1)) {
      boolean blocked = taken[id % count].intersects(states.get(id / count).blocked);
      boolean dependent = taken[id % count].intersects(gains[id % count].blocked);
      Refusal.unless(blocked || dependent, "a successor is missing");
    }
    states = kept;
  }
}
