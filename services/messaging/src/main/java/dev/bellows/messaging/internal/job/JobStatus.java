package dev.bellows.messaging.internal.job;

import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the facts of an id mean for the job that has it now.
 *
 * @param submission without its graph and ids
 * @param since the time before which events are about an earlier job of this id
 * @param progress the latest event
 * @param kernel the final kernel, or else the last snapshot
 * @param solution the best so far, without its members
 * @param end the dead letter that ends the job
 */
public record JobStatus(
    Job submission,
    JobState state,
    long since,
    @Nullable ProgressEvent progress,
    @Nullable ProgressEvent kernel,
    @Nullable SolutionRecord solution,
    @Nullable DeadLetter end) {
  /** An event that is this much older than a job is about an earlier job of the same id. */
  public static final long MAX_CLOCK_SKEW_MILLIS = 3_600_000;

  /** Returns nothing if the job's record has yet to come, or has been deleted. */
  public static Optional<JobStatus> of(JobFacts facts) {
    Job job = facts.getSubmission();
    Long deleted = facts.getRemovals().get(Integer.toString(facts.getPartition()));
    if (job == null || (deleted != null && deleted >= job.getTimestamp())) {
      return Optional.empty();
    }
    long removed =
        Math.max(
            0,
            Math.min(
                job.getTimestamp(), facts.getRemovals().values().stream().reduce(0L, Math::max)));
    // Results are deleted with their job, so no clock can hide them. Events and letters outlast it.
    long since = Math.max(removed, job.getTimestamp() - MAX_CLOCK_SKEW_MILLIS + 1);
    ProgressEvent event = first(facts.getProgress(), ProgressEvent::getTimestamp, since);
    ProgressEvent kernel = first(facts.getKernels(), ProgressEvent::getTimestamp, removed);
    SolutionRecord best = first(facts.getSolutions(), SolutionRecord::getTimestamp, removed);
    DeadLetter end =
        facts.getEnd() != null && facts.getEnd().getTimestamp() >= since ? facts.getEnd() : null;
    boolean reduced = kernel != null && kernel.getPhase() == JobPhase.REDUCED;
    JobState state =
        JobState.QUEUED
            .moveIf(event != null, JobState.REDUCING)
            .moveIf(reduced, JobState.REDUCED)
            .moveIf(event != null && event.getPhase() == JobPhase.SOLVING, JobState.SOLVING)
            .moveIf(facts.getCancelled() >= since, JobState.CANCELLED)
            .moveIf(
                end != null,
                end != null && end.getCancelled() ? JobState.CANCELLED : JobState.FAILED)
            .moveIf(
                reduced && job.getSettings().getSolveMode() == SolveMode.KERNEL_ONLY, JobState.DONE)
            .moveIf(facts.getCompleted() >= removed, JobState.DONE);
    return Optional.of(new JobStatus(job, state, since, event, kernel, best, end));
  }

  private static <T> @Nullable T first(List<T> values, ToLongFunction<T> time, long since) {
    return values.stream()
        .filter(value -> time.applyAsLong(value) >= since)
        .findFirst()
        .orElse(null);
  }

  public String job() {
    return submission.getJob();
  }

  public String name() {
    return submission.getName();
  }

  /** Returns the kernel that the result was lifted from, or else the best so far. */
  public @Nullable ReductionState reduction() {
    ProgressEvent latest = kernel == null ? progress : kernel;
    if (solution != null && (state == JobState.DONE || latest == null)) {
      return solution.getReduction();
    }
    return latest == null ? null : latest.getReduction();
  }

  /** Returns the worker that has the job, or has ended it. */
  public @Nullable String worker() {
    if (state == JobState.DONE && solution != null) {
      return solution.getWorker();
    }
    if (end != null) {
      return end.getWorker();
    }
    ProgressEvent latest =
        kernel == null || (progress != null && progress.getPhase() == JobPhase.SOLVING)
            ? progress
            : kernel;
    return latest == null ? null : latest.getWorker();
  }

  /** Returns why the job has no result, or null if it has or may still get one. */
  public @Nullable String error() {
    if (state == JobState.CANCELLED) {
      return "the job was cancelled";
    }
    return state == JobState.FAILED && end != null ? end.getReason() : null;
  }

  /** Returns the JSON keys: {@code state}, and those of {@code run} that are known by now. */
  public Map<String, Object> keys() {
    ResultKeys keys =
        new ResultKeys()
            .job(name(), job())
            .state(state)
            .graph(submission.getGraph().getVertices(), submission.getGraph().getEdges())
            .scale(JobInputs.shownScale(submission.getWeightUnit(), submission.getRoundingError()));
    ReductionState reduction = reduction();
    if (reduction != null) {
      keys.result(reduction, state == JobState.DONE ? solution : null);
    }
    if (state != JobState.DONE) {
      addBestSoFar(keys);
    }
    return keys.error(error()).batch(submission.getBatch()).toMap();
  }

  /** A solver reports a set before it publishes it. */
  private void addBestSoFar(ResultKeys keys) {
    if (progress != null
        && progress.getWeight() != null
        && (solution == null || (!state.ended() && progress.getWeight() > solution.getWeight()))) {
      keys.bounds(progress.getWeight(), progress.getUpperBound());
    } else if (solution != null) {
      keys.solution(solution);
    }
    if (progress != null && progress.getPhase() == JobPhase.SOLVING) {
      keys.totalTime(Duration.ofMillis(progress.getElapsedMillis()));
    }
  }
}
