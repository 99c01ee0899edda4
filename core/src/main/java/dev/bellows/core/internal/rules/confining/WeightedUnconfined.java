package dev.bellows.core.internal.rules.confining;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.graph.ExactSearch;
import dev.bellows.core.internal.graph.Subgraph;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.Rule;
import dev.bellows.core.internal.rules.RuleContext;
import java.util.Arrays;

/**
 * The unconfined rule with weights: open neighbours of a child are no satellites as long as their
 * heaviest independent set fits into the slack. This covers the single-edge rules, the exact one
 * too. The branching variant also follows children with several satellites.
 */
public final class WeightedUnconfined extends ConfiningRule {
  private final int[] light = new int[ExactSearch.MAX_VERTICES];

  /**
   * For each vertex, two places in its list of neighbours. Any two are right; good ones are fast.
   */
  private long[] watched = {};

  private final long[] rest = Subgraph.newSet();

  private WeightedUnconfined(RuleContext context, int maxSatellites, int maxBranches) {
    super(context, maxSatellites, maxBranches);
  }

  /** The variant that follows only lone satellites. */
  public static Rule linear(RuleContext context) {
    return new WeightedUnconfined(context, 1, 0);
  }

  /** The variant that branches, within the limits of the settings. */
  public static Rule branching(RuleContext context) {
    return new WeightedUnconfined(
        context,
        context.tuning().integer(Parameter.SATELLITES),
        context.tuning().integer(Parameter.BRANCHES));
  }

  @Override
  int findSatellites(int child, long slack, int limit) {
    if (limit == 1
        ? hasTwoHeavyNeighbors(child, slack)
        : hasMoreHeavyNeighbors(child, slack, limit)) {
      return -1;
    }
    graph.charge(Cost.ENTRY, graph.degree(child));
    int count = 0;
    int lights = 0;
    long lightWeight = 0;
    for (int i = 0; i < graph.degree(child); i++) {
      int u = graph.neighbor(child, i);
      long weight = supposition.openWeight(u);
      if (weight > slack) {
        satellites[count++] = u;
      } else if (weight > 0) {
        if (lights == light.length) {
          return -1;
        }
        light[lights++] = u;
        lightWeight += weight;
      }
    }
    return lightWeight <= slack ? count : addLightSatellites(lights, slack, count, limit);
  }

  /**
   * Each step of a check asks this of all children again. The two neighbours that answered it last
   * time nearly always still do, so their places in the child's list are watched.
   */
  private boolean hasTwoHeavyNeighbors(int child, long slack) {
    if (watched.length <= child) {
      watched = Arrays.copyOf(watched, graph.capacity());
    }
    int[] neighbors = graph.neighbors(child);
    int degree = graph.degree(child);
    int first = (int) watched[child];
    int second = (int) (watched[child] >> 32);
    if (first < second
        && second < degree
        && ((slack - supposition.openWeight(neighbors[first]))
                & (slack - supposition.openWeight(neighbors[second])))
            < 0) {
      return true;
    }
    first = 0;
    while (first < degree && supposition.openWeight(neighbors[first]) <= slack) {
      first++;
    }
    second = degree - 1;
    while (second > first && supposition.openWeight(neighbors[second]) <= slack) {
      second--;
    }
    watched[child] = (long) second << 32 | first;
    return first < second;
  }

  /** Nearly every child fails here, so this loop is kept free of unpredictable branches. */
  private boolean hasMoreHeavyNeighbors(int child, long slack, int limit) {
    int[] neighbors = graph.neighbors(child);
    long room = limit;
    int i = 0;
    for (int end = graph.degree(child); i < end && room >= 0; i++) {
      room += (slack - supposition.openWeight(neighbors[i])) >> 63;
    }
    graph.charge(Cost.ENTRY, i);
    return room < 0;
  }

  /** Makes satellites of the heaviest light neighbours until the others fit into the slack. */
  private int addLightSatellites(int lights, long slack, int found, int limit) {
    if (found == limit && hasHeavyPair(lights, slack)) {
      return -1;
    }
    Subgraph region = context.region(light, lights);
    region.fill(rest);
    int count = found;
    while (!context.regionSearch().provesAtMost(rest, slack)) {
      if (count == limit) {
        return -1;
      }
      satellites[count++] = region.vertex(region.poll(rest));
    }
    return count;
  }

  /** A quick look, before any bitsets are built, at the pairs with the heaviest light vertex. */
  private boolean hasHeavyPair(int lights, long slack) {
    int heaviest = light[0];
    for (int i = 1; i < lights; i++) {
      heaviest = graph.weight(light[i]) > graph.weight(heaviest) ? light[i] : heaviest;
    }
    for (int i = 0; i < lights; i++) {
      if (graph.weight(light[i]) > slack - graph.weight(heaviest)
          && light[i] != heaviest
          && !graph.adjacent(light[i], heaviest)) {
        return true;
      }
    }
    return false;
  }
}
