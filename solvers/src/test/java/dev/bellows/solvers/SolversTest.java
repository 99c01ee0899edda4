package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.bellows.core.Graph;
import java.util.Random;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

class SolversTest {
  @Nested
  class LocalSearch extends SolverContract {
    LocalSearch() {
      super("local-search");
    }
  }

  @Nested
  class CpSat extends ExactSolverContract {
    CpSat() {
      super("cp-sat");
    }
  }

  @Nested
  class Auto extends ExactSolverContract {
    Auto() {
      super("auto");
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
  }

  @Test
  void theDefaultIsAuto() {
    assertThat(Solvers.byDefault().name()).isEqualTo("auto");
  }

  @Test
  void anUnknownNameListsTheKnownOnes() {
    assertThatThrownBy(() -> Solvers.named("magic"))
        .hasMessageContainingAll("magic", "auto", "cp-sat", "local-search");
  }
}
