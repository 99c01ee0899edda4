package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.rules.register.Stage;
import java.util.ArrayList;
import java.util.List;

/** The order in which local cycles try the forward rules. Each tier has one queue. */
final class Tiers {
  private Tiers() {}

  /** The rules whose check costs about the degree of the vertex. */
  static List<RuleId[]> cheap(RuleRunner runner) {
    return List.of(
        runner.rulesIn(Stage.LOW_DEGREE, Stage.DEGREE_TWO, Stage.V_SHAPE, Stage.EDGE_DELETION),
        runner.rulesIn(Stage.SIMPLICIAL, Stage.BASIC_EDGE, Stage.EXTENDED_EDGE));
  }

  /** All rules that run around every change. */
  static List<RuleId[]> local(RuleRunner runner) {
    List<RuleId[]> tiers = new ArrayList<>(cheap(runner));
    tiers.add(runner.rulesIn(Stage.TWO_HOP, Stage.UNCONFINED));
    tiers.add(
        runner.rulesIn(Stage.NEIGHBORHOOD, Stage.PAIR, Stage.STRUCTION, Stage.REDUCED_STRUCTION));
    return tiers;
  }
}
