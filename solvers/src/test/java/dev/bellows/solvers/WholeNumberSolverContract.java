package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What the solvers with the exact searches must do besides. */
abstract class WholeNumberSolverContract extends ExactSolverContract {
  WholeNumberSolverContract(String name) {
    super(name);
  }

  private SolverResult solveReduced(Graph graph, int seed) {
    Kernel kernel = Reducer.reduce(graph, ReducerOptions.defaults().withMaxCycles(0)).kernel();
    return solver.solveAndLift(kernel, ENDLESS.withSeed(seed), (weight, bound) -> {}, () -> false);
  }

  @Test
  void provesWeightsThatAreTooFineForCpSat() {
    Random random = new Random(7);
    Graph graph = TestGraphs.random(random, 30, 0.2, () -> (1L << 57) + random.nextInt(4));
    Solution solution = solver.solve(graph, ENDLESS);
    assertThat(solution.upperBound())
        .isEqualTo(solution.weight())
        .isEqualTo(TestGraphs.optimum(graph));
  }

  @Test
  void provesAwkwardWeightsAcrossComponents() {
    Random random = new Random(9);
    for (int i = 0; i < 150; i++) {
      Graph one = TestGraphs.awkward(random, 40);
      Graph other = TestGraphs.random(random, 36, 0.3, 3);
      boolean fits = one.totalWeight() < Long.MAX_VALUE / 2;
      Graph graph = fits ? TestGraphs.union(List.of(one, other)) : one;
      Solution solution = solveReduced(graph, i).solution();
      assertTrue(graph, TestGraphs.optimum(one) + (fits ? TestGraphs.optimum(other) : 0), solution);
      assertThat(solution.optimal()).isTrue();
    }
  }

  @Test
  void saysWhatProvedADenseGraphAndWhatEachEngineDid() {
    Random random = new Random(10);
    SolverResult result = solveReduced(TestGraphs.random(random, 220, 0.4, 200), 0);
    assertThat(result.provedBy().orElseThrow()).isIn("dense", "branch-and-reduce");
    assertThat(result.engines())
        .filteredOn(engine -> engine.engine().equals("dense"))
        .singleElement()
        .satisfies(dense -> assertThat(dense.nodes()).isPositive());
  }

  @Test
  void anEmptyKernelIsTheReducersProof() {
    Graph path = Graph.builder().addVertices(4, 5, 4).addEdge(0, 1).addEdge(1, 2).build();
    assertThat(solveReduced(path, 0).provedBy()).contains("reducer");
  }

  @Test
  void provesAPlantedSet() {
    Solution solution =
        solveReduced(TestGraphs.planted(new Random(11), 30, 15, 0.14), 0).solution();
    assertThat(solution.upperBound()).isEqualTo(solution.weight()).isEqualTo(30);
  }
}
