package dev.bellows.solvers.internal.portfolio;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TestEngines;
import dev.bellows.solvers.TestGraphs;
import dev.bellows.solvers.internal.bound.RelaxationEngine;
import dev.bellows.solvers.internal.search.EngineName;
import dev.bellows.solvers.internal.search.Incumbent;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReducedFormTest {
  /** Solves a part as a search would, but keeps no set that does not beat its floor. */
  private static void solve(Component part) {
    Incumbent incumbent = part.incumbent();
    Solution best = Solvers.named("exact").solve(incumbent.graph(), SolverOptions.defaults());
    if (best.weight() > incumbent.toBeat()) {
      incumbent.absorb(best.vertices());
    }
    incumbent.tighten(incumbent.toBeat(), EngineName.DENSE);
  }

  @Test
  void floorsFromASetKnownElsewhereLoseNoBetterSet() {
    Random random = new Random(1);
    for (int i = 0; i < 100; i++) {
      List<Graph> blocks =
          Stream.generate(() -> TestGraphs.random(random, 34, 0.35, 9)).limit(3).toList();
      Graph graph = TestGraphs.union(blocks);
      long optimum = blocks.stream().mapToLong(TestGraphs::optimum).sum();
      long known = optimum - random.nextInt(3);
      Kernel kernel = Reducer.reduce(graph, ReducerOptions.defaults().withMaxCycles(0)).kernel();
      ReducedForm view = ReducedForm.of(kernel, false, TestEngines.AMPLE);
      for (Component part : view.parts()) {
        view.passFloor(known);
        solve(part);
        assertThat(view.gatherBound()).isGreaterThanOrEqualTo(optimum);
      }
      assertThat(view.gatherBound()).isEqualTo(optimum);
      assertThat(Math.max(known, graph.weightOf(view.bestSet()))).isEqualTo(optimum);
    }
  }

  @Test
  void theReducerIsTheProverOnlyIfItHasEmptiedEveryPart() {
    Random random = new Random(1);
    Graph graph =
        TestGraphs.union(
            List.of(
                TestGraphs.random(random, 30, 0.3, () -> 1),
                TestGraphs.random(random, 40, 0.3, () -> 1)));
    ReducedForm view = ReducedForm.of(graph, false, TestEngines.AMPLE);
    Incumbent larger = view.parts().get(1).incumbent();
    larger.tighten(TestGraphs.optimum(larger.graph()), EngineName.REDUCER);
    assertThat(view.prover()).isEqualTo(EngineName.CLIQUE_BOUND);
    Incumbent smaller = view.parts().get(0).incumbent();
    smaller.tighten(TestGraphs.optimum(smaller.graph()), EngineName.REDUCER);
    assertThat(view.prover()).isEqualTo(EngineName.REDUCER);
  }

  @Test
  void aViewWithoutSomeVerticesClaimsNoBoundBelowWhatItLeftOut() {
    Graph path = Graph.builder().addVertices(4, 5, 4).addEdge(0, 1).addEdge(1, 2).build();
    ReducedForm view =
        ReducedForm.of(
            new Incumbent(path, new BitSet()),
            RelaxationEngine.without(
                new Incumbent(path, new BitSet()),
                BitSet.valueOf(new long[] {0b101}),
                8,
                TestEngines.AMPLE),
            TestEngines.AMPLE);
    assertThat(view.weight()).isEqualTo(5);
    assertThat(view.bestSet().stream()).containsExactly(1);
    assertThat(view.gatherBound()).isEqualTo(8);
  }
}
