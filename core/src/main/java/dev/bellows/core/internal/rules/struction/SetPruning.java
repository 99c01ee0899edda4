package dev.bellows.core.internal.rules.struction;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.graph.WeightSort;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.rules.RuleContext;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;

/**
 * Drops the heavy sets whose vertices the exact single-edge rule would remove straight after an
 * extended struction: S goes if w(S) + α(N(T) \ N(S)) ≤ w(T) for a set T that stays, with N taken
 * outside N[v]. On bitsets this is far cheaper than making and removing the vertices, and it shows
 * the true growth of a struction before anything is changed.
 */
final class SetPruning {
  private final RuleContext context;
  private final WorkGraph graph;
  private final HeavySets sets;
  private final VertexSet outside = new VertexSet();
  private final long[] difference = Subgraph.newSet();
  private final WeightSort sort = new WeightSort(0);
  private Subgraph region;
  private long[][] outsideOfMember = {};
  private long[][] outsideOfKept = {};
  private int[] order = {};
  private long[] weights = {};

  SetPruning(RuleContext context, HeavySets sets) {
    this.context = context;
    this.graph = context.graph();
    this.sets = sets;
    this.region = context.region(order, 0);
  }

  /** Looks at the vertices two steps from v, and returns false if they are too many. */
  boolean load(int v, Subgraph around) {
    outside.clear();
    outside.add(v);
    outside.addAll(graph.neighbors(v), graph.degree(v));
    int inner = outside.size();
    for (int x = 0; x < around.size(); x++) {
      int vertex = around.vertex(x);
      if (graph.degree(vertex) > Subgraph.CAPACITY) {
        return false;
      }
      outside.addAll(graph.neighbors(vertex), graph.degree(vertex));
    }
    int count = outside.size() - inner;
    if (count > Subgraph.CAPACITY) {
      return false;
    }
    order = IntArrays.grow(order, Math.max(count, sets.count()), 0);
    System.arraycopy(outside.elements(), inner, order, 0, count);
    region = context.region(order, count);
    if (outsideOfMember.length < around.size()) {
      outsideOfMember = new long[2 * around.size()][Subgraph.MAX_WORDS];
    }
    for (int x = 0; x < around.size(); x++) {
      region.neighborsOf(around.vertex(x), outsideOfMember[x]);
    }
    return true;
  }

  /** Adds the sets that stay to {@code kept}, and returns false if they pass the limit. */
  boolean keepUndominated(IntArrayList kept, int limit) {
    if (outsideOfKept.length <= limit) {
      outsideOfKept = new long[2 * limit + 1][Subgraph.MAX_WORDS];
    }
    weights = LongArrays.grow(weights, sets.count(), 0);
    for (int set = 0; set < sets.count(); set++) {
      order[set] = set;
      weights[set] = sets.weight(set);
    }
    sort.heaviestFirst(order, weights, sets.count());
    for (int i = 0; i < sets.count(); i++) {
      long[] own = outsideOfKept[kept.size()];
      collectOutside(order[i], own);
      if (!isDominated(sets.weight(order[i]), own, kept)) {
        kept.add(order[i]);
        if (kept.size() > limit) {
          return false;
        }
      }
    }
    return true;
  }

  private void collectOutside(int set, long[] result) {
    Arrays.fill(result, 0, region.words(), 0);
    for (int node = sets.last(set); node >= 0; node = sets.previous(node)) {
      long[] ofMember = outsideOfMember[sets.member(node)];
      for (int word = 0; word < region.words(); word++) {
        result[word] |= ofMember[word];
      }
    }
  }

  private boolean isDominated(long weight, long[] own, IntArrayList kept) {
    for (int i = 0; i < kept.size(); i++) {
      graph.charge(Cost.ROW, 1);
      long slack = sets.weight(kept.getInt(i)) - weight;
      region.subtract(outsideOfKept[i], own, difference);
      int heaviest = region.first(difference);
      if (heaviest < 0
          || (region.weight(heaviest) <= slack
              && context.regionSearch().provesAtMost(difference, slack))) {
        return true;
      }
    }
    return false;
  }
}
