package dev.bellows.solvers.internal.question;

import dev.bellows.core.Graph;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** The heaviest distinct sets seen so far. Of equal ones, the earlier ranks higher. */
final class BestSets {
  private record Entry(BitSet set, long weight, long arrival) {}

  private final Graph graph;
  private final int count;
  private final long floor;
  private final Set<BitSet> members = new HashSet<>();
  private final TreeSet<Entry> ranked =
      new TreeSet<>(
          Comparator.comparingLong(Entry::weight).reversed().thenComparingLong(Entry::arrival));
  private long arrivals;

  /** Keeps so many sets that weigh more than the floor. */
  BestSets(Graph graph, int count, long floor) {
    this.graph = graph;
    this.count = count;
    this.floor = floor;
  }

  /** Returns the greatest weight that is of no use. */
  long toBeat() {
    return ranked.size() < count ? floor : ranked.last().weight();
  }

  /** Returns whether the set is new and is kept. It must not be changed afterwards. */
  boolean offer(BitSet set) {
    long weight = graph.weightOf(set);
    if (weight <= toBeat() || !members.add(set)) {
      return false;
    }
    ranked.add(new Entry(set, weight, arrivals++));
    if (ranked.size() > count) {
      Entry last = ranked.last();
      ranked.remove(last);
      members.remove(last.set());
    }
    return true;
  }

  /** Returns them, the heaviest first. */
  List<BitSet> sets() {
    return ranked.stream().map(Entry::set).toList();
  }
}
