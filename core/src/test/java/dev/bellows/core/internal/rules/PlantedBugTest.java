package dev.bellows.core.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.checker.Refusal;
import dev.bellows.core.Graph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.internal.rules.forward.VShapeMid;
import dev.bellows.core.internal.settings.Preset;
import dev.bellows.core.testing.RandomGraphs;
import org.junit.jupiter.api.Test;

/** The checker knows no rule, yet tells a true one from a false one, beyond brute force. */
class PlantedBugTest {
  /** V-shape mid, with its condition that v is no lighter than x loosened by {@code slip}. */
  private static final class Loosened extends VShapeRule {
    private final long slip;

    Loosened(RuleContext context, long slip) {
      super(context);
      this.slip = slip;
    }

    @Override
    protected boolean apply(int x, int v, int y) {
      long weight = graph.weight(v);
      if (weight + slip < graph.weight(x) || weight >= graph.weight(y)) {
        return false;
      }
      record(VShapeMid.CODE, v, x, y);
      graph.removeVertex(v);
      graph.addWeight(y, -weight);
      joinToNeighborsOf(x, y);
      graph.addToOffset(weight);
      return true;
    }
  }

  private static long certifiedOffset(long slip) {
    Workbench bench =
        new Workbench(RandomGraphs.uniform(2000, 0.0015, 1, 10, 1), Preset.DEFAULT, 0);
    Rule rule = new Loosened(bench.context, slip);
    for (int v = 0; v < bench.input.vertexCount(); v++) {
      if (bench.graph.alive(v) && rule.apply(v)) {
        bench.graph.endRule();
      }
    }
    return bench.checkProof(WorkGraphs.export(bench.graph, Graph::ofAdjacency));
  }

  @Test
  void aConditionThatIsOffByOneIsCaught() {
    assertThat(certifiedOffset(0)).isPositive();
    assertThatThrownBy(() -> certifiedOffset(1))
        .isInstanceOf(Refusal.class)
        .hasMessageContaining("(replace): an independent set of the region has no stand-in");
  }
}
