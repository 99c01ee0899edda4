package dev.bellows.messaging.internal.job;

import dev.bellows.core.Outcome;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.schemas.BoundSample;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobCertificate;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.Ranks;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.SolveMode;
import java.math.BigDecimal;
import java.time.Duration;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What the facts of an id mean for the job that has it now.
 *
 * @param submission without its graph and ids
 * @param progress the latest event
 * @param kernel the reducer's final kernel
 * @param snapshot the smallest, which may have come after that
 * @param solution the best so far, without its members
 * @param upperBound the least that has been published, unless the solution disproves it or has a
 *     certificate
 * @param end the dead letter that ends the job
 */
public record JobStatus(
    Job submission,
    JobState state,
    @Nullable ProgressEvent progress,
    @Nullable ProgressEvent kernel,
    @Nullable ProgressEvent snapshot,
    @Nullable SolutionRecord solution,
    @Nullable Long upperBound,
    @Nullable DeadLetter end) {
  /** Returns nothing if the job's record has yet to come, or has been deleted. */
  public static Optional<JobStatus> of(JobFacts facts) {
    return JobFold.PLAIN.current(facts).map(JobStatus::ofCurrent);
  }

  /** Takes what {@link JobFold#current} has given. */
  public static JobStatus ofCurrent(JobFacts facts) {
    Job job = facts.getSubmission();
    ProgressEvent event = first(facts.getProgress());
    ProgressEvent kernel = first(JobFold.finals(facts));
    DeadLetter end = facts.getEnd();
    boolean reduced = kernel != null;
    JobState state =
        JobState.QUEUED
            .moveIf(event != null, JobState.REDUCING)
            .moveIf(reduced, JobState.REDUCED)
            .moveIf(event != null && event.getPhase() == JobPhase.SOLVING, JobState.SOLVING)
            .moveIf(facts.getCancelled() != Facts.NEVER, JobState.CANCELLED)
            .moveIf(
                end != null,
                end != null && end.getCancelled() ? JobState.CANCELLED : JobState.FAILED)
            .moveIf(
                reduced && job.getSettings().getSolveMode() == SolveMode.KERNEL_ONLY, JobState.DONE)
            .moveIf(facts.getCompleted() != Facts.NEVER, JobState.DONE);
    SolutionRecord best = first(facts.getSolutions());
    Long bound = best == null ? null : tightest(best, facts.getBounds());
    return new JobStatus(
        job, state, event, kernel, first(JobFold.snapshots(facts)), best, bound, end);
  }

  private static long tightest(SolutionRecord best, List<BoundSample> published) {
    if (best.getCertificate() != null) {
      return best.getUpperBound();
    }
    return published.stream()
        .mapToLong(BoundSample::getUpperBound)
        .filter(bound -> bound >= best.getWeight())
        .reduce(best.getUpperBound(), Math::min);
  }

  private static <T> @Nullable T first(List<T> values) {
    return values.isEmpty() ? null : values.get(0);
  }

  public Submission identity() {
    return Submission.of(submission);
  }

  public String job() {
    return submission.getJob();
  }

  public String name() {
    return submission.getName();
  }

  /**
   * Returns the reducer's final kernel, or else its best so far, with the number of all snapshots
   * of the job.
   */
  public @Nullable ReductionState reduction() {
    ReductionState reduction = finalKernel();
    if (reduction == null) {
      reduction =
          reductions(progress, snapshot)
              .findFirst()
              .orElse(solution == null ? null : solution.getReduction());
    }
    if (reduction == null) {
      return null;
    }
    int snapshots =
        reductions(progress, snapshot)
            .mapToInt(ReductionState::getSnapshots)
            .reduce(reduction.getSnapshots(), Math::max);
    return snapshots == reduction.getSnapshots()
        ? reduction
        : ReductionState.newBuilder(reduction).setSnapshots(snapshots).build();
  }

  /** A solution may be read before its kernel. Only a final kernel has a reason to stop. */
  private @Nullable ReductionState finalKernel() {
    if (kernel != null) {
      return kernel.getReduction();
    }
    return solution == null || solution.getReduction().getStopReason() == null
        ? null
        : solution.getReduction();
  }

  /** Returns the smallest kernel that is published or, before any, the latest size reported. */
  public @Nullable KernelSize bestKernel() {
    // A bridge reports only kernels that are published.
    return Stream.concat(Stream.ofNullable(finalKernel()), reductions(snapshot, solving()))
        .min(
            Comparator.comparingInt(ReductionState::getVertices)
                .thenComparingLong(ReductionState::getEdges))
        .or(() -> Optional.ofNullable(reduction()))
        .map(Facts::size)
        .orElse(null);
  }

  private static Stream<ReductionState> reductions(
      @Nullable ProgressEvent one, @Nullable ProgressEvent other) {
    return Stream.concat(Stream.ofNullable(one), Stream.ofNullable(other))
        .map(ProgressEvent::getReduction);
  }

  private @Nullable ProgressEvent solving() {
    return progress != null && progress.getPhase() == JobPhase.SOLVING ? progress : null;
  }

  /** Returns the event or the kernel of the worker that has come furthest with the job. */
  public @Nullable ProgressEvent latestWork() {
    if (kernel != null && solving() == null) {
      return kernel;
    }
    return progress == null ? snapshot : progress;
  }

  /** Returns the work spent on reducing and solving, if a worker has told of it. */
  public @Nullable Double work() {
    if (state == JobState.DONE && solution != null) {
      return solution.getWork();
    }
    ProgressEvent solving = solving();
    if (solving != null && solving.getWork() != null) {
      return solving.getWork();
    }
    ReductionState reduction = reduction();
    return reduction == null ? null : reduction.getWork();
  }

  /** Returns the worker that has the job, or has ended it. */
  public @Nullable String worker() {
    if (state == JobState.DONE && solution != null) {
      return solution.getWorker();
    }
    if (end != null) {
      return end.getWorker();
    }
    ProgressEvent latest = latestWork();
    return latest == null ? null : latest.getWorker();
  }

  /** Returns why the job has no result, or null if it has or may still get one. */
  public @Nullable String error() {
    if (state == JobState.CANCELLED) {
      return "the job was cancelled";
    }
    return state == JobState.FAILED && end != null ? end.getReason() : null;
  }

  /** Returns what the job asks, and the way from its weights to those of its file. */
  public Thresholds goal() {
    return Goals.shown(submission);
  }

  /** Returns what the set that is handed out weighs in the user's file. */
  public @Nullable BigDecimal weight() {
    if (solution == null) {
      return null;
    }
    return Stream.ofNullable(solution.getRanks())
        .flatMap(ranks -> ranks.getWeights().stream())
        .findFirst()
        .or(() -> Optional.ofNullable(solution.getExactWeight()))
        .flatMap(Goals::shownNumber)
        .orElseGet(() -> goal().valueOf(solution.getWeight()));
  }

  /**
   * Returns why the search has ended. Null until then, for a job that has failed or has no set, and
   * where a worker of an earlier release has met a limit.
   */
  public @Nullable Outcome outcome() {
    if (state != JobState.DONE || solution == null || upperBound == null) {
      return state == JobState.CANCELLED ? Outcome.STOPPED : null;
    }
    Ranks ranks = solution.getRanks();
    boolean ranked =
        submission.getSettings().getTop() == null || (ranks != null && ranks.getComplete());
    return goal()
        .outcome(solution.getWeight(), upperBound)
        .filter(answered -> ranked)
        .or(() -> outcomeNamed(solution.getEndedBy()))
        .orElse(null);
  }

  public @Nullable JobCertificate certificate() {
    return solution == null ? null : solution.getCertificate();
  }

  /** Returns why there is no {@link #certificate}, or null if there is one. */
  public @Nullable String whyNoCertificate() {
    if (certificate() != null) {
      return null;
    }
    if (submission.getSettings().getCertificateLimit() == null) {
      return "it was submitted without --certificate";
    }
    return state == JobState.DONE
        ? "a worker of an earlier release has had it"
        : "it is " + state.label();
  }

  /** Returns the outcome that records and JSON have this word for. */
  public static Optional<Outcome> outcomeNamed(@Nullable Object label) {
    return Stream.of(Outcome.values()).filter(outcome -> outcome.label().equals(label)).findFirst();
  }

  /** Returns the JSON keys: {@code state}, and those of {@code run} that are known by now. */
  public Map<String, Object> keys() {
    ResultKeys keys =
        new ResultKeys().job(name(), job()).state(state).graph(submission.getGraph()).units(goal());
    ReductionState reduction = reduction();
    if (reduction != null) {
      keys.reduction(reduction, bestKernel());
    }
    ProgressEvent solving = solving();
    if (state == JobState.DONE && solution != null) {
      keys.totalTime(Duration.ofMillis(solution.getElapsedMillis()));
    } else if (solving != null) {
      keys.totalTime(Duration.ofMillis(solving.getElapsedMillis()));
    }
    keys.work(work()).workLimit(submission.getSettings().getWorkLimit());
    return keys.result(this)
        .error(error())
        .batch(submission.getBatch())
        .warnings(submission.getWarnings())
        .readAs(submission.getReadAs())
        .toMap();
  }
}
