package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.RuleId;
import dev.bellows.core.internal.rules.SplitMix;
import dev.bellows.core.internal.rules.Stage;
import dev.bellows.core.internal.settings.Parameter;
import dev.bellows.core.internal.settings.Settings;
import java.util.List;
import java.util.function.BooleanSupplier;

/** One cycle at one spot: a few expansions next to each other, a reduction, and a verdict. */
final class LocalCycle {
  /** On its first levels a spot gets a lone struction, with these limits on its increase. */
  private static final int[] PROBES = {0, 2, 6};

  /** The first level on which expansions are random. */
  static final int RANDOM_LEVEL = PROBES.length;

  /** Keeps a cycle in a dense region from taking the time of thousands elsewhere. */
  private static final int MAX_WORK = 200_000;

  /** How an attempt ended. */
  enum Outcome {
    /** No expansion applied, so it was no cycle. */
    NO_EXPANSION,
    FAILED,
    IMPROVED
  }

  private final RuleRunner runner;
  private final WorkGraph graph;
  private final RuleContext context;
  private final SplitMix random;
  private final DecreasingPhase decreasing;
  private final RuleId[] expansions;
  private final boolean probing;
  private final int maxExpansions;
  private final int maxIncrease;
  private final int failedTries;
  private final long edgesPerVertex;
  private final BooleanSupplier stopped;

  LocalCycle(RuleRunner runner) {
    this.runner = runner;
    this.graph = runner.graph();
    this.context = runner.context();
    this.random = context.random();
    this.stopped = context::stopped;
    this.decreasing = new DecreasingPhase(runner, tiers(runner), 0);
    this.expansions = runner.rulesIn(Stage.EXPANSION);
    this.probing = List.of(expansions).contains(RuleId.INCREASING_STRUCTION);
    Settings settings = context.settings();
    this.maxExpansions = settings.integer(Parameter.EXPANSIONS);
    this.maxIncrease = settings.integer(Parameter.STRUCTION_INCREASE);
    this.failedTries = settings.integer(Parameter.FAILED_TRIES);
    this.edgesPerVertex = settings.integer(Parameter.EDGES_PER_VERTEX);
  }

  static List<RuleId[]> tiers(RuleRunner runner) {
    return List.of(
        runner.rulesIn(Stage.LOW_DEGREE, Stage.DEGREE_TWO, Stage.V_SHAPE, Stage.EDGE_DELETION),
        runner.rulesIn(Stage.SIMPLICIAL, Stage.BASIC_EDGE, Stage.EXTENDED_EDGE),
        runner.rulesIn(Stage.TWO_HOP, Stage.UNCONFINED),
        runner.rulesIn(Stage.NEIGHBORHOOD, Stage.PAIR, Stage.STRUCTION, Stage.REDUCED_STRUCTION));
  }

  RuleRunner runner() {
    return runner;
  }

  /** The vertices whose neighbourhoods the last attempt changed. */
  VertexSet changed() {
    return decreasing.changed();
  }

  /** Runs a cycle. An improvement stays open, for the caller to keep or discard. */
  Outcome attempt(int spot, int level, long seed) {
    random.setState(seed);
    decreasing.changed().clear();
    WorkGraph.Checkpoint start = runner.begin();
    if (level < RANDOM_LEVEL && probing) {
      context.setStructionIncrease(Math.min(PROBES[level], maxIncrease));
      if (runner.apply(RuleId.INCREASING_STRUCTION, spot)) {
        decreasing.run(MAX_WORK, stopped);
      }
    } else {
      wander(spot);
    }
    if (improves(start)) {
      return Outcome.IMPROVED;
    }
    Outcome outcome = runner.script().size() == 0 ? Outcome.NO_EXPANSION : Outcome.FAILED;
    runner.discard();
    return outcome;
  }

  private void wander(int spot) {
    context.setStructionIncrease(maxIncrease);
    int at = spot;
    int left = 1 + random.below(maxExpansions);
    for (int tries = failedTries; left > 0 && tries > 0; ) {
      if (graph.alive(at) && runner.apply(expansions[random.below(expansions.length)], at)) {
        left--;
      } else {
        tries--;
      }
      VertexSet near = graph.touched();
      at = near.size() == 0 ? spot : near.get(random.below(near.size()));
    }
    decreasing.run(MAX_WORK, stopped);
  }

  /** Replays a script and keeps the result if it is an improvement; returns whether it was. */
  boolean replay(Script script) {
    WorkGraph.Checkpoint start = runner.begin();
    runner.replay(script);
    if (improves(start)) {
      runner.keep();
      return true;
    }
    runner.discard();
    return false;
  }

  private boolean improves(WorkGraph.Checkpoint start) {
    int vertices = graph.vertexCount() - start.vertices();
    return vertices <= 0 && vertices * edgesPerVertex + graph.edgeCount() - start.edges() < 0;
  }
}
