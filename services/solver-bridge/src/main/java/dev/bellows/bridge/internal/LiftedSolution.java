package dev.bellows.bridge.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.schemas.EngineCount;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.solvers.EngineStatistics;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.SolverResult;
import java.util.BitSet;
import java.util.List;

/** A checked set of the original graph, and as much of its record as follows from the kernel. */
record LiftedSolution(BitSet set, SolutionRecord.Builder record) {
  /** Lifts an outside solver's set, which comes with the clique cover bound of its kernel. */
  static LiftedSolution fromAnswer(KernelRecord source, Kernel kernel, Solution ofKernel)
      throws BadInputException {
    Graph original = kernel.original();
    BitSet set = kernel.lift(ofKernel.vertices());
    // Capped before it is added, since the bound of a kernel alone can be loose enough to overflow.
    long upperBound =
        kernel.offset() + Math.min(ofKernel.upperBound(), original.totalWeight() - kernel.offset());
    String boundBy = kernel.graph().vertexCount() == 0 ? "reducer" : "clique-bound";
    LiftedSolution lifted = checked(source, original, set, upperBound);
    lifted.record().setBoundBy(boundBy).setEngines(List.of());
    return lifted;
  }

  /** Takes the result of the bridge's own solver, which goes by the name {@code solver}. */
  static LiftedSolution fromSolver(
      KernelRecord source, Graph original, SolverResult result, String solver)
      throws BadInputException {
    Solution solution = result.solution();
    LiftedSolution lifted = checked(source, original, solution.vertices(), solution.upperBound());
    lifted
        .record()
        .setSolver(solver)
        .setBoundBy(result.provedBy().orElse(solver))
        .setEngines(result.engines().stream().map(LiftedSolution::count).toList());
    return lifted;
  }

  private static EngineCount count(EngineStatistics engine) {
    return new EngineCount(engine.engine(), engine.nodes(), engine.time().toNanos() / 1_000);
  }

  /** Takes no solver's word for the set or its weight. */
  private static LiftedSolution checked(
      KernelRecord source, Graph original, BitSet set, long upperBound) throws BadInputException {
    if (original.conflict(set).isPresent()) {
      throw new IllegalStateException("the solver's set is not independent in the original graph");
    }
    long weight = original.weightOf(set);
    if (weight > upperBound) {
      throw new IllegalStateException(
          "a set of weight " + weight + " disproves the solver's bound of " + upperBound);
    }
    WeightScale scale = JobInputs.scale(source.getSubmission());
    return new LiftedSolution(
        set,
        SolutionRecord.newBuilder()
            .setJob(source.getJob())
            .setName(source.getSubmission().getName())
            .setVertices(original.vertexCount())
            .setEdges(original.edgeCount())
            .setWeight(weight)
            .setUpperBound(upperBound)
            .setWeightUnit(scale.unit().toPlainString())
            .setRoundingError(scale.roundingError().toPlainString())
            .setKernel(source.getKernel())
            .setReduction(source.getReduction()));
  }
}
