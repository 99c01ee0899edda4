package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.internal.rules.Parameter;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.rules.register.Stage;
import dev.bellows.core.internal.settings.Objective;
import java.util.EnumSet;
import java.util.List;
import java.util.function.BooleanSupplier;

/**
 * The thesis's algorithm. A cycle adds a fixed number of vertices at random places, reduces with
 * the simple rules in random order and the costly ones last, and is kept if fewer vertices remain.
 */
final class ThesisStrategy implements Strategy {
  /** Vertices at which an expansion is tried before that try counts as failed. */
  private static final int PLACES_PER_TRY = 64;

  private final RuleRunner runner;
  private final WorkGraph graph;
  private final RuleContext context;
  private final BooleanSupplier pulse;
  private final DecreasingPhase decreasing;
  private final RuleId[] expansions;

  ThesisStrategy(RuleRunner runner, BooleanSupplier pulse) {
    this.runner = runner;
    this.graph = runner.graph();
    this.context = runner.context();
    this.pulse = pulse;
    this.expansions = runner.rulesIn(Stage.EXPANSION);
    List<RuleId[]> tiers =
        EnumSet.range(Stage.LOW_DEGREE, Stage.REDUCED_STRUCTION).stream()
            .map(runner::rulesIn)
            .toList();
    int simpleTiers = EnumSet.range(Stage.LOW_DEGREE, Stage.BRANCHING).size();
    this.decreasing = new DecreasingPhase(runner, tiers, simpleTiers);
  }

  @Override
  public void reduceFirst() {
    decreasing.queueAll();
    decreasing.run(Long.MAX_VALUE, pulse);
  }

  @Override
  public long cycle(long maxCycles, long stride) {
    if (expansions.length == 0) {
      return -1;
    }
    if (graph.idLimit() > 2 * graph.vertexCount()) {
      WorkGraphs.compact(graph);
    }
    WorkGraph.Checkpoint before = runner.begin();
    increase();
    decreasing.run(Long.MAX_VALUE, context::stopped);
    boolean forVertices = runner.settings().objective() == Objective.VERTICES;
    if (forVertices ? graph.vertexCount() < before.vertices() : runner.improvesOn(before)) {
      runner.keep();
    } else {
      runner.discard();
    }
    return 1;
  }

  private void increase() {
    int growth = context.tuning().integer(Parameter.GROWTH);
    int target = graph.vertexCount() + growth;
    int failuresLeft = context.tuning().integer(Parameter.FAILED_TRIES);
    // A struction may keep the size, and so could be applied without end.
    long stepsLeft = (long) PLACES_PER_TRY * growth;
    while (graph.vertexCount() < target
        && failuresLeft > 0
        && stepsLeft-- > 0
        && !context.stopped()) {
      if (!expandSomewhere(expansions[context.random().below(expansions.length)])) {
        failuresLeft--;
      }
    }
  }

  private boolean expandSomewhere(RuleId rule) {
    for (int place = 0; place < PLACES_PER_TRY; place++) {
      int v = context.random().below(graph.idLimit());
      if (graph.alive(v) && runner.apply(rule, v)) {
        return true;
      }
    }
    return false;
  }
}
