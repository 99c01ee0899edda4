package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.VertexSet;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.rules.SplitMix;
import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.rules.register.Stage;
import dev.bellows.core.internal.settings.Objective;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BooleanSupplier;

/** The parts of the default preset that look at the whole graph, and so must be rare. */
final class WholeGraphPasses {
  private static final int SAMPLED_EDGES = 512;

  /** With this share of its edges in no triangle, a graph may have large bipartite parts. */
  private static final double TRIANGLE_FREE_SHARE = 0.1;

  /** The sizes, as shares of that before it, at which {@link #shrinksAtAnyPrice} has its answer. */
  private static final double TRIAL_WON_AT = 0.9;

  private static final double TRIAL_LOST_AT = 1.02;

  private final RuleRunner runner;
  private final WorkGraph graph;
  private final BooleanSupplier pulse;

  WholeGraphPasses(RuleRunner runner, BooleanSupplier pulse) {
    this.runner = runner;
    this.graph = runner.graph();
    this.pulse = pulse;
  }

  /**
   * The first reduction. The critical set can empty a bipartite graph, but only before structions
   * have filled it with cliques. Elsewhere it costs more than all other rules and finds little, so
   * it is left to {@link #sweep}.
   */
  void reduceFirst() {
    List<RuleId> global = new ArrayList<>(List.of(runner.rulesIn(Stage.GLOBAL)));
    if (global.remove(RuleId.CRITICAL_SET) && hasFewTriangles()) {
      DecreasingPhase cheap = new DecreasingPhase(runner, Tiers.cheap(runner), 0);
      cheap.queueAll();
      cheap.run(Long.MAX_VALUE, pulse);
      applyGlobal(List.of(RuleId.CRITICAL_SET), cheap);
    }
    applyGlobal(global, reduceAll());
  }

  /** Applies the local rules everywhere, and returns the phase that did. */
  DecreasingPhase reduceAll() {
    DecreasingPhase local = new DecreasingPhase(runner, Tiers.local(runner), 0);
    local.queueAll();
    local.run(Long.MAX_VALUE, pulse);
    return local;
  }

  /**
   * Whether the local rules, at any price, soon make the graph clearly smaller by vertices and
   * edges together. It is left as it was.
   */
  boolean shrinksAtAnyPrice() {
    long before = size();
    BooleanSupplier won = () -> size() < TRIAL_WON_AT * before;
    DecreasingPhase local = new DecreasingPhase(runner, Tiers.local(runner), 0);
    runner.begin();
    local.queueAll();
    // Not the pulse, since a listener must not see a graph that is rolled back.
    local.run(
        Long.MAX_VALUE,
        () -> won.getAsBoolean() || size() > TRIAL_LOST_AT * before || runner.context().stopped());
    boolean shrinks = won.getAsBoolean();
    runner.discard();
    return shrinks;
  }

  private long size() {
    return Objective.SIZE.of(graph.vertexCount(), graph.edgeCount());
  }

  /** Applies the global rules, and returns the vertices whose neighbourhoods changed. */
  VertexSet sweep() {
    DecreasingPhase local = new DecreasingPhase(runner, Tiers.local(runner), 0);
    graph.forgetTouched();
    applyGlobal(List.of(runner.rulesIn(Stage.GLOBAL)), local);
    return local.changed();
  }

  private void applyGlobal(List<RuleId> rules, DecreasingPhase afterwards) {
    for (RuleId rule : rules) {
      if (graph.vertexCount() > 0 && !pulse.getAsBoolean() && runner.apply(rule, 0)) {
        afterwards.run(Long.MAX_VALUE, pulse);
      }
    }
  }

  private boolean hasFewTriangles() {
    SplitMix random = runner.context().random();
    int sampled = 0;
    int free = 0;
    for (int i = 0; i < SAMPLED_EDGES && graph.vertexCount() > 0; i++) {
      int v = random.below(graph.idLimit());
      if (graph.alive(v) && graph.degree(v) > 0) {
        sampled++;
        free += inTriangle(v, graph.neighbor(v, random.below(graph.degree(v)))) ? 0 : 1;
      }
    }
    return free >= TRIANGLE_FREE_SHARE * sampled;
  }

  private boolean inTriangle(int u, int v) {
    int sparser = graph.degree(u) <= graph.degree(v) ? u : v;
    int other = sparser == u ? v : u;
    long rest = graph.neighborWeight(sparser) - graph.weight(other);
    return graph.uncoveredWeightAtMost(other, sparser, rest - 1);
  }
}
