package dev.bellows.solvers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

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
  class Exact extends WholeNumberSolverContract {
    Exact() {
      super("exact");
    }
  }

  @Nested
  class Auto extends WholeNumberSolverContract {
    Auto() {
      super("auto");
    }
  }

  @Test
  void theDefaultIsAuto() {
    assertThat(Solvers.byDefault().name()).isEqualTo("auto");
  }

  @Test
  void anUnknownNameListsTheKnownOnes() {
    assertThatThrownBy(() -> Solvers.named("magic"))
        .hasMessageContainingAll("magic", "auto", "exact", "cp-sat", "local-search");
  }
}
