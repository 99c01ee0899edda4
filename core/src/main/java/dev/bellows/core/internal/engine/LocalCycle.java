package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.SplitMix;
import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.rules.register.Stage;
import dev.bellows.core.internal.settings.Settings;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * One attempt at one spot: a move, a reduction around it, and a verdict.
 *
 * <p>The move depends on the spot's level, so that the moves that pay best are used up everywhere
 * before the others begin: a struction that adds next to nothing; a larger one; the rules that are
 * too costly to run around every change; and from then on random expansions.
 */
final class LocalCycle {
  private static final int SMALL_STRUCTION_LEVEL = 0;
  private static final int LARGE_STRUCTION_LEVEL = 1;
  private static final int COSTLY_RULES_LEVEL = 2;
  private static final int RANDOM_LEVEL = 3;

  /** From this level on, quick cycles have failed often enough for slow ones to be worth it. */
  private static final int THOROUGH_LEVEL = 10;

  private static final int SMALL_INCREASE = 2;
  private static final int LARGE_INCREASE = 8;

  /** A spot's level ignores changes two steps away, which the costly rules may well profit from. */
  private static final double COSTLY_RULES_SHARE = 0.125;

  /** Keeps a cycle in a dense region from taking the time of thousands elsewhere. */
  private static final int MAX_WORK = 200_000;

  /** How an attempt ended. It counts as a cycle only if it expanded the graph. */
  record Outcome(boolean expanded, boolean improved) {}

  private final RuleRunner runner;
  private final WorkGraph graph;
  private final RuleContext context;
  private final SplitMix random;
  private final DecreasingPhase decreasing;
  private final RuleId[] expansions;
  private final RuleId[] costlyRules;
  private final boolean structions;
  private final int maxExpansions;
  private final int maxIncrease;
  private final int maxDegree;
  private final int failedTries;
  private final BooleanSupplier stopped;
  private final VertexSet deferred = new VertexSet();

  LocalCycle(RuleRunner runner) {
    this.runner = runner;
    this.graph = runner.graph();
    this.context = runner.context();
    this.random = context.random();
    this.stopped = context::stopped;
    this.decreasing = new DecreasingPhase(runner, Tiers.local(runner), 0);
    this.expansions = runner.rulesIn(Stage.EXPANSION);
    this.costlyRules = runner.rulesIn(Stage.BRANCHING);
    this.structions = List.of(expansions).contains(RuleId.INCREASING_STRUCTION);
    Settings settings = runner.settings();
    this.maxExpansions = settings.integer(Parameter.EXPANSIONS);
    this.maxIncrease = settings.integer(Parameter.STRUCTION_INCREASE);
    this.maxDegree = settings.integer(Parameter.MAX_DEGREE);
    this.failedTries = settings.integer(Parameter.FAILED_TRIES);
  }

  RuleRunner runner() {
    return runner;
  }

  /** The vertices whose neighbourhoods the last attempt changed. */
  VertexSet changed() {
    return decreasing.changed();
  }

  /** Makes an attempt. An improvement stays open, for the caller to keep or discard. */
  Outcome attempt(int spot, int level, long seed) {
    random.setState(seed);
    decreasing.changed().clear();
    WorkGraph.Checkpoint start = runner.begin();
    boolean expanded = false;
    // No struction applies at a dense spot, and the costly rules alone could take all the time.
    int move = graph.degree(spot) > maxDegree ? RANDOM_LEVEL : level;
    if (move == SMALL_STRUCTION_LEVEL) {
      expanded = struction(spot, SMALL_INCREASE);
    } else if (move == LARGE_STRUCTION_LEVEL) {
      // A struction that turns out small has mostly been tried on the level below.
      expanded =
          struction(spot, LARGE_INCREASE)
              && (graph.vertexCount() > start.vertices() + SMALL_INCREASE
                  || runner.improvesOn(start));
    } else if (move == COSTLY_RULES_LEVEL || random.chance(COSTLY_RULES_SHARE)) {
      applyCostlyRules(spot);
    } else {
      expanded = expandAtRandom(spot);
    }
    if (expanded) {
      deflate(start, level >= THOROUGH_LEVEL);
    }
    boolean improved = runner.improvesOn(start);
    if (!improved) {
      runner.discard();
    }
    return new Outcome(expanded, improved);
  }

  private boolean struction(int spot, int increase) {
    context.setStructionIncrease(Math.min(increase, maxIncrease));
    return structions && runner.apply(RuleId.INCREASING_STRUCTION, spot);
  }

  private void applyCostlyRules(int spot) {
    for (RuleId rule : costlyRules) {
      if (runner.apply(rule, spot)) {
        decreasing.run(MAX_WORK, stopped);
        return;
      }
    }
  }

  /** Applies a few expansions, each next to those before it. */
  private boolean expandAtRandom(int spot) {
    context.setStructionIncrease(maxIncrease);
    int wanted = expansions.length == 0 ? 0 : 1 + random.below(maxExpansions);
    int applied = 0;
    int at = spot;
    for (int failures = 0; applied < wanted && failures < failedTries; ) {
      if (graph.alive(at) && runner.apply(expansions[random.below(expansions.length)], at)) {
        applied++;
      } else {
        failures++;
      }
      VertexSet near = graph.touched();
      at = near.size() == 0 ? spot : near.get(random.below(near.size()));
    }
    return applied > 0;
  }

  /**
   * Reduces at the new vertices first. Their many old neighbours seldom yield anything by
   * themselves, so a quick cycle looks at them only if the graph is by then back at its old size.
   */
  private void deflate(WorkGraph.Checkpoint start, boolean thorough) {
    VertexSet touched = graph.touched();
    deferred.clear();
    deferred.addAll(touched);
    touched.clear();
    for (int v = start.idLimit(); v < graph.idLimit(); v++) {
      touched.add(v);
    }
    decreasing.run(MAX_WORK, stopped);
    if (!runner.isBackAtStart() && (thorough || graph.vertexCount() <= start.vertices())) {
      touched.addAll(deferred);
      decreasing.run(MAX_WORK, stopped);
    }
  }

  /** Replays a script and keeps the result if it is an improvement; returns whether it was. */
  boolean replay(Script script) {
    WorkGraph.Checkpoint start = runner.begin();
    runner.replay(script);
    if (runner.improvesOn(start)) {
      runner.keep();
      return true;
    }
    runner.discard();
    return false;
  }
}
