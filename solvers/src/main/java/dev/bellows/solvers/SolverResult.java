package dev.bellows.solvers;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;

/** A solution of the original graph, and how it came about. Immutable. */
public final class SolverResult {
  private final Solution solution;
  private final String prover;
  private final List<EngineStatistics> engines;

  SolverResult(Solution solution, String prover, List<EngineStatistics> engines) {
    this.solution = solution;
    this.prover = prover;
    this.engines = List.copyOf(engines);
  }

  static SolverResult lifted(Kernel kernel, Solution ofKernel, String solver) {
    BitSet set = kernel.lift(ofKernel.vertices());
    return new SolverResult(
        new Solution(set, kernel.original().weightOf(set), liftedBound(kernel, ofKernel)),
        kernel.graph().vertexCount() == 0 ? "reducer" : solver,
        List.of());
  }

  /** A bound that the other set disproves was a false claim, and is dropped. */
  SolverResult orHeavier(Graph graph, BitSet other) {
    if (graph.conflict(other).isPresent()) {
      throw new IllegalArgumentException("the initial solution is not independent");
    }
    BitSet set = graph.makeMaximal(other);
    long weight = graph.weightOf(set);
    return weight <= solution.weight()
        ? this
        : new SolverResult(
            new Solution(
                set,
                weight,
                weight <= solution.upperBound() ? solution.upperBound() : graph.totalWeight()),
            prover,
            engines);
  }

  /** The kernel's bound can be the looser one, and is then the one that could overflow. */
  static long liftedBound(Kernel kernel, Solution ofKernel) {
    return kernel.offset()
        + Math.min(ofKernel.upperBound(), kernel.original().totalWeight() - kernel.offset());
  }

  /** Returns the set and the bound. */
  public Solution solution() {
    return solution;
  }

  /** Returns the engine or the external program that gave the last bound, if the set is optimal. */
  public Optional<String> provedBy() {
    return solution.optimal() ? Optional.of(prover) : Optional.empty();
  }

  /** Returns one entry for each built-in engine that ran. */
  public List<EngineStatistics> engines() {
    return engines;
  }
}
