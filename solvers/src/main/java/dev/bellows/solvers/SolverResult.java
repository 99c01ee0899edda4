package dev.bellows.solvers;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.solvers.internal.search.Gate;
import dev.bellows.solvers.internal.search.Proof;
import dev.bellows.solvers.internal.search.Statistics;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A solution of the original graph, and how it came about. Immutable. */
public final class SolverResult {
  private final Solution solution;
  private final String prover;
  private final List<EngineStatistics> engines;

  private final Map<String, Double> workByEngine;
  private final double work;

  /** Why the bound holds, in a search that certifies. */
  final Proof proof;

  SolverResult(Solution solution, String prover, Statistics statistics, double work, Proof proof) {
    this(solution, prover, statistics.engines(), statistics.workByEngine(), work, proof);
  }

  private SolverResult(
      Solution solution,
      String prover,
      List<EngineStatistics> engines,
      Map<String, Double> workByEngine,
      double work,
      Proof proof) {
    this.proof = proof;
    this.solution = solution;
    this.prover = prover;
    this.engines = List.copyOf(engines);
    this.workByEngine = Collections.unmodifiableMap(workByEngine);
    this.work = work;
  }

  /** Returns this result with the work that went before it. */
  SolverResult after(double earlier) {
    return new SolverResult(solution, prover, engines, workByEngine, earlier + work, proof);
  }

  /** Returns this result with a later set or bound. */
  SolverResult with(Solution later) {
    return new SolverResult(later, prover, engines, workByEngine, work, proof);
  }

  SolverResult with(Proof other) {
    return new SolverResult(solution, prover, engines, workByEngine, work, other);
  }

  /** Returns the lifted set, or the initial one if that is heavier. */
  static SolverResult lifted(Kernel kernel, Solution ofKernel, BitSet initial, String prover) {
    Graph graph = kernel.original();
    BitSet set = kernel.lift(ofKernel.vertices());
    BitSet other = initial.isEmpty() ? initial : graph.makeMaximal(initial);
    BitSet heavier = graph.weightOf(other) > graph.weightOf(set) ? other : set;
    return new SolverResult(
        Gate.solution(graph, heavier, liftedBound(kernel, ofKernel), prover),
        prover,
        new Statistics(),
        0,
        Proof.NONE);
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

  /**
   * Returns the counted work, in the units of {@link SolverOptions#withWorkLimit}. From {@link
   * Mwis} it includes the reducer's. Only built-in solvers count theirs.
   */
  public double work() {
    return work;
  }

  /** Returns the work of each of the {@link #engines}, by its name. */
  public Map<String, Double> workByEngine() {
    return workByEngine;
  }
}
