package dev.bellows.messaging.internal.solution;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.internal.io.Release;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Problem;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.SolutionRecord;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A checked set of the original graph, and as much of its record as follows from the job. */
public record CheckedSet(
    BitSet set, SolutionRecord.Builder record, @Nullable RankedSets ranks, @Nullable Proof proof) {
  /** A certificate of the set and its bound, which the checker has accepted. */
  @SuppressWarnings("ArrayRecordComponent") // Too large to copy, and never compared.
  public record Proof(byte[] file, boolean capped) {}

  /** Takes no solver's word for the set or its weight. */
  public static CheckedSet of(Job job, Problem problem, BitSet found, long upperBound)
      throws BadInputException {
    Graph original = problem.graph();
    BitSet set = problem.complete(found);
    if (original.conflict(set).isPresent()) {
      throw new IllegalStateException("the solver's set is not independent in the original graph");
    }
    long weight = original.weightOf(set);
    if (weight > upperBound) {
      throw new IllegalStateException(
          "a set of weight " + weight + " disproves the solver's bound of " + upperBound);
    }
    WeightScale scale = JobInputs.scale(job);
    return new CheckedSet(
        set,
        SolutionRecord.newBuilder()
            .setJob(job.getJob())
            .setSubmissionId(Submission.of(job).id())
            .setName(job.getName())
            .setVertices(original.vertexCount())
            .setEdges(Edges.known(original))
            .setWeight(weight)
            .setUpperBound(upperBound)
            .setWeightUnit(scale.unit().toPlainString())
            .setRoundingError(scale.roundingError().toPlainString())
            .setWeightConstant(job.getWeightConstant())
            .setExactWeight(
                scale.isRounded() && job.getExactWeights() != null
                    ? problem.weightOf(set).toPlainString()
                    : null)
            .setVersion(Release.VERSION),
        null,
        null);
  }

  public CheckedSet with(RankedSets ranked) {
    return new CheckedSet(set, record, ranked, proof);
  }

  public CheckedSet with(Proof accepted) {
    return new CheckedSet(set, record, ranks, accepted);
  }

  /** Lifts a set that comes with the clique cover bound of its kernel. */
  public static CheckedSet lifted(
      Job job, Problem problem, Kernel kernel, BitSet kernelSet, long kernelBound)
      throws BadInputException {
    Graph original = kernel.original();
    // Capped before it is added, since the bound of a kernel alone can be loose enough to overflow.
    long upperBound =
        kernel.offset() + Math.min(kernelBound, original.totalWeight() - kernel.offset());
    CheckedSet lifted = of(job, problem, kernel.lift(kernelSet), upperBound);
    lifted
        .record()
        .setBoundBy(kernel.graph().vertexCount() == 0 ? "reducer" : "clique-bound")
        .setEngines(List.of());
    return lifted;
  }
}
