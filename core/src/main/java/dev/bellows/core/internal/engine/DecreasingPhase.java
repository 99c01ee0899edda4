package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.Cost;
import dev.bellows.core.internal.graph.VertexQueue;
import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.rules.register.Stage;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * Applies forward rules until none applies near anything that changed.
 *
 * <p>Rules come in tiers, each with its own queue of vertices to look at. A tier works only when
 * those before it are idle, so the costly rules see a graph that the cheap ones have finished with.
 */
final class DecreasingPhase {
  /** Work between two looks at the clock: well under a millisecond. */
  private static final int WORK_PER_PULSE = 1 << 11;

  /**
   * Rules that remove no vertex can undo each other for ever. They get this many applications for
   * each vertex that is queued at the start or removed later, and are then left out.
   */
  private static final int PLATEAU_STEPS_PER_VERTEX = 8;

  private static final Set<RuleId> PLATEAU_RULES =
      EnumSet.of(RuleId.V_SHAPE_MIN, RuleId.DOMINATION_EDGE, RuleId.REVERSE_DOMINATION);

  private final RuleRunner runner;
  private final WorkGraph graph;
  private final RuleId[][] tiers;
  private final VertexQueue[] queues;
  private final int randomTiers;
  private final VertexSet changed = new VertexSet();
  private long plateauSteps;
  private int current;
  private long nextPulse;

  /**
   * Creates the phase.
   *
   * @param randomTiers how many of the first tiers are picked at random, not in order
   */
  DecreasingPhase(RuleRunner runner, List<RuleId[]> tiers, int randomTiers) {
    this.runner = runner;
    this.graph = runner.graph();
    this.tiers = tiers.stream().filter(tier -> tier.length > 0).toArray(RuleId[][]::new);
    this.randomTiers = (int) tiers.stream().limit(randomTiers).filter(t -> t.length > 0).count();
    this.queues =
        Stream.generate(VertexQueue::new).limit(this.tiers.length).toArray(VertexQueue[]::new);
  }

  /** Queues every vertex, highest id first: removing those from sorted lists moves the least. */
  void queueAll() {
    graph.forgetTouched();
    graph.charge(Cost.TOUCH, graph.vertexCount());
    for (VertexQueue queue : queues) {
      for (int v = graph.idLimit() - 1; v >= 0; v--) {
        if (graph.alive(v)) {
          queue.add(v);
        }
      }
    }
    plateauSteps += (long) PLATEAU_STEPS_PER_VERTEX * graph.vertexCount();
  }

  /**
   * Reduces around the touched and the queued vertices, and leaves the queues empty.
   *
   * @param maxWork ends the phase early; looking at a vertex costs its degree
   * @param stopped asked between rules, when the graph is consistent
   */
  void run(long maxWork, BooleanSupplier stopped) {
    plateauSteps += (long) PLATEAU_STEPS_PER_VERTEX * graph.touched().size();
    queueTouched();
    current = -1;
    long work = 0;
    nextPulse = WORK_PER_PULSE;
    for (int tier = nextTier(); tier >= 0 && work < maxWork; tier = nextTier()) {
      int v = queues[tier].poll();
      if (graph.alive(v)) {
        work += graph.degree(v) + 1;
        if (visit(tier, v) && runner.isBackAtStart()) {
          break;
        }
      }
      if (work >= nextPulse) {
        nextPulse = work + WORK_PER_PULSE;
        if (stopped.getAsBoolean()) {
          break;
        }
      }
    }
    for (VertexQueue queue : queues) {
      queue.clear();
    }
    plateauSteps = 0;
  }

  /** The vertices touched since the caller last cleared this set. */
  VertexSet changed() {
    return changed;
  }

  private int nextTier() {
    if (randomTiers > 0) {
      // As in the thesis, a tier that has been picked goes over all of its vertices.
      if (current >= 0 && !queues[current].isEmpty()) {
        return current;
      }
      current = randomBusyTier();
      if (current >= 0) {
        return current;
      }
    }
    for (int tier = randomTiers; tier < tiers.length; tier++) {
      if (!queues[tier].isEmpty()) {
        current = tier;
        return tier;
      }
    }
    return -1;
  }

  private int randomBusyTier() {
    int chosen = -1;
    for (int tier = 0, busy = 0; tier < randomTiers; tier++) {
      if (!queues[tier].isEmpty() && runner.context().random().below(++busy) == 0) {
        chosen = tier;
      }
    }
    return chosen;
  }

  private boolean visit(int tier, int v) {
    if (tiers[tier][0].stage() == Stage.GLOBAL) {
      queues[tier].clear();
    }
    int before = graph.vertexCount();
    for (RuleId rule : tiers[tier]) {
      if ((plateauSteps > 0 || !PLATEAU_RULES.contains(rule)) && runner.apply(rule, v)) {
        plateauSteps += (long) PLATEAU_STEPS_PER_VERTEX * (before - graph.vertexCount()) - 1;
        if (graph.alive(v)) {
          graph.touched().add(v);
        }
        queueTouched();
        return true;
      }
    }
    return false;
  }

  private void queueTouched() {
    VertexSet touched = graph.touched();
    // A step at a leaf is short by its degree, but may touch all the neighbours of a hub.
    nextPulse -= touched.size();
    graph.charge(Cost.TOUCH, touched.size());
    for (VertexQueue queue : queues) {
      queue.addAll(touched, graph.idLimit());
    }
    changed.addAll(touched);
    graph.forgetTouched();
  }
}
