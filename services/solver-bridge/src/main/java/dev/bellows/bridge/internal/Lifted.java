package dev.bellows.bridge.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.JobInputs;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.solvers.Solution;
import java.util.BitSet;

/** A checked set of the original graph, and as much of its record as follows from the kernel. */
record Lifted(BitSet set, SolutionRecord.Builder record) {
  static Lifted fromKernel(KernelRecord source, Kernel kernel, Solution ofKernel)
      throws BadInputException {
    Graph original = kernel.original();
    BitSet set = kernel.lift(ofKernel.vertices());
    // Capped before it is added, since the bound of a kernel alone can be loose enough to overflow.
    long upperBound =
        kernel.offset() + Math.min(ofKernel.upperBound(), original.totalWeight() - kernel.offset());
    return checked(source, original, set, upperBound);
  }

  /** Takes no solver's word for the set or its weight. */
  static Lifted checked(KernelRecord source, Graph original, BitSet set, long upperBound)
      throws BadInputException {
    if (original.conflict(set).isPresent()) {
      throw new IllegalStateException("the solver's set is not independent in the original graph");
    }
    long weight = original.weightOf(set);
    if (weight > upperBound) {
      throw new IllegalStateException(
          "a set of weight " + weight + " disproves the solver's bound of " + upperBound);
    }
    WeightScale scale = JobInputs.scale(source.getSubmission());
    return new Lifted(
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
