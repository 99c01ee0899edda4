package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.GraphData;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SizeSample;
import dev.bellows.schemas.SolutionRecord;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The facts in each kind of record, or null if it has none. Payloads are left behind. */
public final class Facts {
  public static final long NEVER = -1;

  private Facts() {}

  public static JobFacts submitted(Job job, int partition) {
    GraphData size =
        new GraphData(job.getGraph().getVertices(), job.getGraph().getEdges(), null, null);
    WeightScale scale = JobInputs.shownScale(job.getWeightUnit(), job.getRoundingError());
    Job bare =
        JobInputs.record(
            job.getJob(), job.getName(), job.getSettings(), size, job.getTimestamp(), null, scale);
    return JobFacts.newBuilder().setSubmission(bare).setPartition(partition).build();
  }

  /** A job whose record cannot be read is listed all the same, so that its failure shows. */
  public static JobFacts unreadable(String job, int partition, long timestamp) {
    JobSettings unknown = JobSettings.newBuilder().setTimeLimitMillis(0).build();
    return JobFacts.newBuilder()
        .setSubmission(
            JobInputs.record(job, "", unknown, new GraphData(0, 0L, null, null), timestamp))
        .setReadable(false)
        .setPartition(partition)
        .build();
  }

  public static JobFacts removed(int partition, long timestamp) {
    return JobFacts.newBuilder()
        .setRemovals(Map.of(Integer.toString(partition), timestamp))
        .build();
  }

  public static JobFacts progress(ProgressEvent event) {
    List<SizeSample> size =
        event.getPhase() == JobPhase.SOLVING
            ? List.of()
            : sample(event.getTimestamp(), event.getReduction());
    return JobFacts.newBuilder()
        .setProgress(List.of(event))
        .setHistory(size)
        .setRecent(size)
        .build();
  }

  public static JobFacts snapshot(KernelRecord snapshot) {
    return kernel(snapshot, JobPhase.CYCLES);
  }

  public static JobFacts kernel(KernelRecord kernel) {
    return kernel(kernel, JobPhase.REDUCED);
  }

  private static JobFacts kernel(KernelRecord kernel, JobPhase phase) {
    ReductionState reduction = kernel.getReduction();
    ProgressEvent event =
        new ProgressEvent(
            kernel.getJob(),
            "",
            kernel.getWorker(),
            kernel.getAttempt(),
            0L,
            phase,
            reduction.getElapsedMillis(),
            reduction,
            null,
            kernel.getTimestamp(),
            null,
            null);
    return JobFacts.newBuilder()
        .setKernels(List.of(event))
        .setHistory(sample(kernel.getTimestamp(), reduction))
        .build();
  }

  public static JobFacts solution(SolutionRecord solution) {
    SolutionRecord bare =
        SolutionRecord.newBuilder(solution).setMembers(new Blob(0L, null, null)).build();
    return JobFacts.newBuilder()
        .setSolutions(List.of(bare))
        .setCompleted(solution.getComplete() ? solution.getTimestamp() : NEVER)
        .build();
  }

  public static @Nullable JobFacts letter(DeadLetter letter) {
    return letter.getEndsJob()
        ? JobFacts.newBuilder().setEnd(DeadLetter.newBuilder(letter).setValue(null).build()).build()
        : null;
  }

  public static @Nullable JobFacts order(Control order) {
    return order.getAction() == ControlAction.CANCEL
        ? JobFacts.newBuilder().setCancelled(order.getTimestamp()).build()
        : null;
  }

  public static KernelSize size(ReductionState reduction) {
    return new KernelSize(
        reduction.getElapsedMillis(), reduction.getVertices(), reduction.getEdges());
  }

  private static List<SizeSample> sample(long timestamp, ReductionState reduction) {
    return List.of(new SizeSample(timestamp, size(reduction)));
  }
}
