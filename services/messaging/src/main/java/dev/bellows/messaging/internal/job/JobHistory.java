package dev.bellows.messaging.internal.job;

import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.kafka.RecordPosition;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Control;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.jspecify.annotations.Nullable;

/** What has been read about one job. The topics may be read in any order. It holds no payload. */
final class JobHistory {
  final String id;
  @Nullable RecordPosition<Job> submission;
  @Nullable RecordPosition<KernelRecord> kernelPlace;
  @Nullable RecordPosition<SolutionRecord> solutionPlace;
  long submitted;

  /** Not decoded until it is asked for, since most records are progress and few are the last. */
  @Nullable ConsumerRecord<String, byte[]> progress;

  private String name = "";
  private int vertices;
  private long edges;
  private WeightScale scale = WeightScale.ONE;
  private boolean kernelOnly;
  private boolean done;
  private boolean cancelled;
  private @Nullable DeadLetter end;
  private @Nullable ReductionState kernel;
  private @Nullable SolutionRecord best;

  JobHistory(String id) {
    this.id = id;
  }

  void note(Job job) {
    name = job.getName();
    vertices = job.getGraph().getVertices();
    edges = job.getGraph().getEdges();
    scale = JobInputs.shownScale(job.getWeightUnit(), job.getRoundingError());
    submitted = job.getTimestamp();
    kernelOnly = job.getSettings().getSolveMode() == SolveMode.KERNEL_ONLY;
  }

  void note(KernelRecord record, RecordPosition<KernelRecord> place) {
    kernel = record.getReduction();
    kernelPlace = place;
  }

  void note(SolutionRecord solution, RecordPosition<SolutionRecord> place) {
    done |= solution.getComplete();
    if (best == null || solution.getWeight() >= best.getWeight()) {
      best = SolutionRecord.newBuilder(solution).setMembers(new Blob(0L, null, null)).build();
      solutionPlace = place;
    }
  }

  void note(DeadLetter letter) {
    if (letter.getEndsJob()) {
      end = letter;
    }
  }

  void note(Control order) {
    cancelled |= order.getAction() == ControlAction.CANCEL;
  }

  /** Takes back what {@code topic} has said, since the job has been removed from it. */
  void forget(Topic<?> topic) {
    if (topic.equals(Topic.KERNELS)) {
      kernel = null;
      kernelPlace = null;
    } else if (topic.equals(Topic.SOLUTIONS)) {
      done = false;
      best = null;
      solutionPlace = null;
    } else if (topic.equals(Topic.CONTROL)) {
      cancelled = false;
    } else if (topic.equals(Topic.GRAPHS)) {
      submission = null;
      progress = null;
    }
  }

  /** Returns whether all that was noted has been taken back. */
  boolean isEmpty() {
    return submission == null
        && progress == null
        && kernel == null
        && best == null
        && end == null
        && !cancelled;
  }

  /**
   * Returns whether a record of that time is about an earlier job. An id is free again once its job
   * has been removed, which its dead letters and its progress outlast.
   */
  boolean predates(long timestamp) {
    return timestamp <= submitted - JobState.MAX_CLOCK_SKEW_MILLIS;
  }

  JobStatus status(@Nullable ProgressEvent event) {
    JobState state = state(event);
    ReductionState reduction = best != null ? best.getReduction() : kernel;
    return new JobStatus(
        id,
        name,
        state,
        vertices,
        edges,
        scale,
        reduction == null && event != null ? event.getReduction() : reduction,
        best,
        event,
        state.error(end));
  }

  private JobState state(@Nullable ProgressEvent event) {
    return JobState.of(
        done || (kernelOnly && kernel != null),
        end == null || predates(end.getTimestamp()) ? null : end,
        cancelled,
        kernel != null,
        event);
  }
}
