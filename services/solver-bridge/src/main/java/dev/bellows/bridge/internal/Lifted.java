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
  static Lifted from(KernelRecord source, Kernel kernel, Solution ofKernel)
      throws BadInputException {
    WeightScale scale = JobInputs.scale(source.getSubmission());
    Graph original = kernel.original();
    // Lifting checks independence and weight against the original graph.
    BitSet set = kernel.lift(ofKernel.vertices());
    long weight = original.weightOf(set);
    // Capped before it is added, since the bound of a kernel alone can be loose enough to overflow.
    long upperBound =
        kernel.offset() + Math.min(ofKernel.upperBound(), original.totalWeight() - kernel.offset());
    if (weight > upperBound) {
      throw new IllegalStateException(
          "a set of weight " + weight + " disproves the solver's bound of " + upperBound);
    }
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
