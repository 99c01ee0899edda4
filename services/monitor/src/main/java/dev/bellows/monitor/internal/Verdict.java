package dev.bellows.monitor.internal;

import dev.bellows.messaging.internal.job.Facts;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SizeSample;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import dev.bellows.schemas.StatusRecord;
import dev.bellows.schemas.StatusState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.ToLongFunction;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** What the facts of an id mean for the job that has it now. */
final class Verdict {
  private final JobFacts facts;
  private final Job job;

  /** What is older is about an earlier job of this id. */
  private final long since;

  private final @Nullable ProgressEvent event;

  /** The final kernel, or else the last snapshot. */
  private final @Nullable ProgressEvent kernel;

  private final @Nullable SolutionRecord best;
  private final @Nullable DeadLetter end;
  private final JobState state;

  private Verdict(JobFacts facts) {
    this.facts = facts;
    job = facts.getSubmission();
    long removed =
        facts.getRemovals().isEmpty() ? 0 : Collections.max(facts.getRemovals().values());
    since =
        Math.max(
            Math.max(0, job.getTimestamp() - JobState.MAX_CLOCK_SKEW_MILLIS + 1),
            Math.min(removed, job.getTimestamp()));
    event = first(facts.getProgress(), ProgressEvent::getTimestamp);
    kernel = first(facts.getKernels(), ProgressEvent::getTimestamp);
    best = first(facts.getSolutions(), SolutionRecord::getTimestamp);
    end = facts.getEnd() != null && facts.getEnd().getTimestamp() >= since ? facts.getEnd() : null;
    boolean reduced = kernel != null && kernel.getPhase() == JobPhase.REDUCED;
    state =
        JobState.of(
            facts.getCompleted() >= since
                || (reduced && job.getSettings().getSolveMode() == SolveMode.KERNEL_ONLY),
            end,
            facts.getCancelled() >= since,
            reduced,
            event);
  }

  /** Returns nothing if the job's record has yet to come, or has been deleted. */
  static Optional<Verdict> of(JobFacts facts) {
    Job job = facts.getSubmission();
    Long removed = facts.getRemovals().get(Integer.toString(facts.getPartition()));
    return job == null || (removed != null && removed >= job.getTimestamp())
        ? Optional.empty()
        : Optional.of(new Verdict(facts));
  }

  private <T> @Nullable T first(List<T> values, ToLongFunction<T> time) {
    return values.stream()
        .filter(value -> time.applyAsLong(value) >= since)
        .findFirst()
        .orElse(null);
  }

  /** Returns the time of the last progress event if more should follow, or else NEVER. */
  long lastHeard() {
    return event != null && (state == JobState.REDUCING || state == JobState.SOLVING)
        ? event.getTimestamp()
        : Facts.NEVER;
  }

  boolean isSilent() {
    return lastHeard() != Facts.NEVER && facts.getSilentSince() == lastHeard();
  }

  StatusRecord status(String id, Duration window) {
    StatusRecord.Builder status =
        StatusRecord.newBuilder()
            .setJob(id)
            .setName(job.getName())
            .setState(StatusState.valueOf(state.name()))
            .setVertices(job.getGraph().getVertices())
            .setEdges(job.getGraph().getEdges())
            .setSettings(facts.getReadable() ? job.getSettings() : null)
            .setWeightUnit(job.getWeightUnit())
            .setRoundingError(job.getRoundingError())
            .setSubmitted(job.getTimestamp())
            .setUpdated(updated())
            .setSilent(isSilent())
            .setError(state.error(end));
    ProgressEvent work = latestWork();
    if (work != null) {
      status
          .setWorker(work.getWorker())
          .setAttempt(work.getAttempt())
          .setReduction(work.getReduction())
          .setElapsedMillis(work.getElapsedMillis())
          .setWeight(work.getWeight())
          .setUpperBound(work.getUpperBound())
          .setSolverFailure(work.getSolverFailure())
          .setHistory(history(work.getReduction()));
      if (state == JobState.REDUCING) {
        addTrend(status, work.getReduction(), window.toMillis());
      }
    }
    if (best != null) {
      addSolution(status, best);
    }
    if (end != null && state != JobState.DONE) {
      status.setWorker(end.getWorker()).setAttempt(end.getAttempt());
    }
    return status.build();
  }

  private @Nullable ProgressEvent latestWork() {
    if (event == null || kernel == null) {
      return event == null ? kernel : event;
    }
    return kernel.getPhase() == JobPhase.REDUCED && event.getPhase() != JobPhase.SOLVING
        ? kernel
        : event;
  }

  private long updated() {
    return LongStream.of(
            event == null ? 0 : event.getTimestamp(),
            kernel == null ? 0 : kernel.getTimestamp(),
            best == null ? 0 : best.getTimestamp(),
            end == null ? 0 : end.getTimestamp(),
            facts.getCancelled())
        .reduce(job.getTimestamp(), Math::max);
  }

  private void addSolution(StatusRecord.Builder status, SolutionRecord solution) {
    status
        .setHasSolution(true)
        .setWeight(solution.getWeight())
        .setUpperBound(solution.getUpperBound())
        .setOptimal(solution.getOptimal())
        .setProvedBy(solution.getProvedBy())
        .setSolver(solution.getSolver());
    if (solution.getSolverFailure() != null) {
      status.setSolverFailure(solution.getSolverFailure());
    }
    // An outside answer to a snapshot must not freeze the kernel of a job that goes on.
    if (state.ended() || status.getReduction() == null) {
      status
          .setWorker(solution.getWorker())
          .setAttempt(Objects.requireNonNullElse(status.getAttempt(), 1))
          .setReduction(solution.getReduction())
          .setElapsedMillis(solution.getElapsedMillis());
    }
  }

  private List<KernelSize> history(ReductionState now) {
    List<KernelSize> history = before(facts.getHistory(), now);
    history.add(Facts.size(now));
    return history;
  }

  private void addTrend(StatusRecord.Builder status, ReductionState now, long windowMillis) {
    KernelSize start = null;
    for (KernelSize size : before(facts.getRecent(), now)) {
      if (start == null || now.getElapsedMillis() - size.getElapsedMillis() >= windowMillis) {
        start = size;
      }
    }
    if (start != null) {
      long millis = now.getElapsedMillis() - start.getElapsedMillis();
      long removed = Math.max(0, (long) start.getVertices() - now.getVertices());
      status
          .setShrinkRate(Math.round(removed * 1e6 / millis) / 1e3)
          .setStalled(removed == 0 && millis >= windowMillis);
    }
  }

  /** Leaves out what a dead worker had reached after the snapshot that its successor took up. */
  private List<KernelSize> before(List<SizeSample> samples, ReductionState now) {
    List<KernelSize> sizes = new ArrayList<>();
    for (SizeSample sample : samples) {
      KernelSize size = sample.getSize();
      if (sample.getTimestamp() >= since
          && size.getElapsedMillis() < now.getElapsedMillis()
          && size.getVertices() >= now.getVertices()) {
        sizes.add(size);
      }
    }
    return sizes;
  }
}
