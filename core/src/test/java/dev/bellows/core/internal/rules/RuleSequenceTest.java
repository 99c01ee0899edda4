package dev.bellows.core.internal.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.internal.rules.register.RuleId;
import dev.bellows.core.internal.settings.Preset;
import dev.bellows.core.internal.trace.LiftLog;
import dev.bellows.core.testing.RandomGraphs;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class RuleSequenceTest {
  private static final int MAX_VERTICES = 24;
  private static final List<RuleId> RULES = List.of(RuleId.values());

  private record Saved(WorkGraph.Checkpoint checkpoint, Graph graph, BitSet liftedEmpty, int ids) {}

  @Property(tries = 4000, seed = "1")
  void randomRulesWithRollbacksKeepTheContract(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    Graph small = RandomGraphs.small(random);
    Graph input = random.nextInt(8) == 0 ? RandomGraphs.nearOverflow(small, random) : small;
    Workbench bench = new Workbench(input, random.nextBoolean() ? Preset.DEFAULT : Preset.R5, seed);
    Deque<Saved> saved = new ArrayDeque<>();
    List<String> story = new ArrayList<>();
    for (int step = 0; step < 16 && bench.graph.vertexCount() < MAX_VERTICES; step++) {
      int move = random.nextInt(10);
      if (move < 2) {
        saved.push(save(bench));
      } else if (move < 4 && !saved.isEmpty()) {
        Saved before = saved.pop();
        bench.graph.rollBack(before.checkpoint());
        assertThat(save(bench)).as("the state after rolling back %s", story).isEqualTo(before);
        story.add("rollback");
      } else if (move == 4) {
        bench.graph.commit();
        saved.clear();
        WorkGraphs.compact(bench.graph);
      } else {
        RuleId rule = RULES.get(random.nextInt(RULES.size()));
        if (bench.applySomewhere(rule, random)) {
          story.add(rule.name());
        }
      }
    }
    bench.assertContract(story.toString(), random);
  }

  private static Saved save(Workbench bench) {
    WorkGraph graph = bench.graph;
    LiftLog log = WorkGraphs.exportSteps(graph, bench.input.vertexCount());
    return new Saved(
        graph.checkpoint(),
        WorkGraphs.export(graph, Graph::ofAdjacency),
        log.lift(new BitSet(), RuleId::liftOf),
        graph.idLimit());
  }
}
