package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.settings.Settings;

/**
 * The edges that a removed vertex may cost, stage by stage.
 *
 * <p>Where weights tie, nearly any struction removes a vertex, and fills its place with cliques in
 * which the other rules find nothing more. So the gains that cost few edges are taken first,
 * everywhere. With varied weights that only takes longer.
 */
final class SparingStages {
  private static final long[] SPARING = {0, 2, 6};

  /** A stage ends when attempts at half of the vertices remove less than this part of them. */
  private static final double LEAST_SHRINKAGE = 0.025;

  private static final double TIED_SHARE = 0.9;

  private int stage;
  private long attempts;
  private int vertices = Integer.MAX_VALUE;

  SparingStages(WorkGraph graph, Settings settings) {
    boolean sparing = settings.maxCycles() > 0 && isTied(graph);
    stage = SPARING.length - (sparing ? settings.integer(Parameter.SPARING_STAGES) : 0);
  }

  /** Finds the weight of a majority, if there is one, by the vote of Boyer and Moore. */
  private static boolean isTied(WorkGraph graph) {
    int[] living = WorkGraphs.livingVertices(graph);
    long leader = 0;
    int lead = 0;
    for (int v : living) {
      leader = lead == 0 ? graph.weight(v) : leader;
      lead += graph.weight(v) == leader ? 1 : -1;
    }
    int ties = 0;
    for (int v : living) {
      ties += graph.weight(v) == leader ? 1 : 0;
    }
    return ties >= TIED_SHARE * living.length;
  }

  boolean isSparing() {
    return stage < SPARING.length;
  }

  long current() {
    return isSparing() ? SPARING[stage] : Long.MAX_VALUE;
  }

  /** Notes a round of attempts, and returns whether the price has risen. */
  boolean record(int roundAttempts, int verticesLeft) {
    attempts += roundAttempts;
    if (stage == SPARING.length || attempts <= verticesLeft / 2) {
      return false;
    }
    boolean slow = verticesLeft > (1 - LEAST_SHRINKAGE) * vertices;
    attempts = 0;
    vertices = verticesLeft;
    stage += slow ? 1 : 0;
    return slow;
  }

  /** Skips the stages that are left, and returns whether there were any. */
  boolean skipToLast() {
    boolean sparing = isSparing();
    stage = SPARING.length;
    return sparing;
  }
}
