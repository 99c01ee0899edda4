package dev.bellows.monitor.internal;

import dev.bellows.core.Outcome;
import dev.bellows.messaging.internal.job.Facts;
import dev.bellows.messaging.internal.job.JobFold;
import dev.bellows.messaging.internal.job.JobState;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.schemas.BoundSample;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobFacts;
import dev.bellows.schemas.KernelSize;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SizeSample;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.schemas.StatusRecord;
import dev.bellows.schemas.StatusState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/** A job's status with what only the monitor sees: its history, its trend and its silence. */
final class LiveStatus {
  private final JobFacts facts;
  private final JobStatus folded;
  private final Job job;
  private final @Nullable ProgressEvent event;
  private final @Nullable SolutionRecord best;
  private final @Nullable DeadLetter end;
  private final JobState state;

  private LiveStatus(JobFacts facts, JobStatus folded) {
    this.facts = facts;
    this.folded = folded;
    job = folded.submission();
    event = folded.progress();
    best = folded.solution();
    end = folded.end();
    state = folded.state();
  }

  static Optional<LiveStatus> of(JobFacts all, Duration window) {
    return new JobFold(window)
        .current(all)
        .map(facts -> new LiveStatus(facts, JobStatus.ofCurrent(facts)));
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
            .setSubmissionId(job.getSubmissionId())
            .setName(job.getName())
            .setState(StatusState.valueOf(state.name()))
            .setVertices(job.getGraph().getVertices())
            .setEdges(job.getGraph().getEdges())
            .setRows(job.getGraph().getRows())
            .setSettings(facts.getReadable() ? job.getSettings() : null)
            .setWeightUnit(job.getWeightUnit())
            .setRoundingError(job.getRoundingError())
            .setWeightConstant(job.getWeightConstant())
            .setOutcome(Optional.ofNullable(folded.outcome()).map(Outcome::label).orElse(null))
            .setSubmitted(job.getTimestamp())
            .setUpdated(updated())
            .setSilent(isSilent())
            .setBatch(job.getBatch())
            .setWarnings(job.getWarnings())
            .setReadAs(job.getReadAs())
            .setReduction(folded.reduction())
            .setBestKernel(folded.bestKernel())
            .setWork(folded.work())
            .setError(folded.error());
    ProgressEvent work = folded.latestWork();
    if (work != null) {
      status
          .setWorker(work.getWorker())
          .setAttempt(work.getAttempt())
          .setElapsedMillis(work.getElapsedMillis())
          .setSolverFailure(work.getSolverFailure());
      if (state == JobState.REDUCING) {
        addTrend(status.setEngine("reducer"), work.getReduction(), window.toMillis());
      } else if (state == JobState.SOLVING) {
        status.setEngine(work.getEngine()).setBridges(work.getBridges());
      }
    }
    if (best != null) {
      addSolution(status, best);
    }
    status.setHistory(history(state == JobState.REDUCING ? 0 : status.getElapsedMillis()));
    if (end != null && state != JobState.DONE) {
      status.setWorker(end.getWorker()).setAttempt(end.getAttempt());
    }
    return status.build();
  }

  private long updated() {
    ProgressEvent kernel = folded.kernel();
    ProgressEvent snapshot = folded.snapshot();
    return LongStream.of(
            event == null ? 0 : event.getTimestamp(),
            kernel == null ? 0 : kernel.getTimestamp(),
            snapshot == null ? 0 : snapshot.getTimestamp(),
            best == null ? 0 : best.getTimestamp(),
            end == null ? 0 : end.getTimestamp(),
            facts.getCancelled())
        .reduce(job.getTimestamp(), Math::max);
  }

  private void addSolution(StatusRecord.Builder status, SolutionRecord solution) {
    status
        .setHasSolution(true)
        .setWeight(solution.getWeight())
        .setUpperBound(folded.upperBound())
        .setOptimal(solution.getOptimal())
        .setProvedBy(solution.getProvedBy())
        .setRanks(solution.getRanks())
        .setCertificate(solution.getCertificate())
        .setSolver(solution.getSolver());
    if (solution.getExactWeight() != null) {
      status.setExactWeight(Objects.requireNonNull(folded.weight()).toPlainString());
    }
    if (solution.getSolverFailure() != null) {
      status.setSolverFailure(solution.getSolverFailure());
    }
    if (state == JobState.DONE || folded.latestWork() == null) {
      status
          .setWorker(solution.getWorker())
          .setAttempt(Objects.requireNonNullElse(status.getAttempt(), 1))
          .setElapsedMillis(solution.getElapsedMillis());
    }
    status.setBounds(
        bounds(
            new BoundSample(
                status.getElapsedMillis(),
                solution.getWeight(),
                status.getUpperBound(),
                solution.getTimestamp())));
  }

  /** Returns the best that was published by each time, where that has changed, and {@code now}. */
  private List<BoundSample> bounds(BoundSample now) {
    List<BoundSample> steps = new ArrayList<>();
    long weight = Long.MIN_VALUE;
    long bound = Long.MAX_VALUE;
    long millis = 0;
    for (BoundSample sample : facts.getBounds()) {
      // The facts of older monitors also hold weights that were only reported.
      long heavier = Math.max(weight, Math.min(sample.getWeight(), now.getWeight()));
      boolean disproved = sample.getUpperBound() < now.getWeight();
      long tighter = disproved ? bound : Math.min(bound, sample.getUpperBound());
      if (tighter < bound || (heavier > weight && !steps.isEmpty())) {
        millis = sample.getElapsedMillis();
        steps.add(new BoundSample(millis, heavier, tighter, sample.getTimestamp()));
      }
      weight = heavier;
      bound = tighter;
    }
    if (steps.isEmpty()
        || now.getElapsedMillis() > millis
        || now.getWeight() > weight
        || now.getUpperBound() < bound) {
      steps.add(
          BoundSample.newBuilder(now)
              .setElapsedMillis(Math.max(millis, now.getElapsedMillis()))
              .build());
    }
    return steps;
  }

  /**
   * Returns the reducer's sizes, then the snapshots that are smaller, up to {@code elapsedMillis}.
   */
  private List<KernelSize> history(long elapsedMillis) {
    ReductionState reduction = folded.reduction();
    KernelSize smallest = folded.bestKernel();
    if (reduction == null || smallest == null) {
      return List.of();
    }
    List<KernelSize> history = before(facts.getHistory(), reduction);
    KernelSize last = Facts.size(reduction);
    history.add(last);
    for (SizeSample sample : facts.getHistory()) {
      KernelSize size = sample.getSize();
      if (size.getElapsedMillis() > last.getElapsedMillis()
          && size.getVertices() < last.getVertices()
          && size.getVertices() >= smallest.getVertices()) {
        last = size;
        history.add(last);
      }
    }
    KernelSize now = smallest.getVertices() <= last.getVertices() ? smallest : last;
    if (elapsedMillis > last.getElapsedMillis() || now.getVertices() < last.getVertices()) {
      history.add(
          KernelSize.newBuilder(now)
              .setElapsedMillis(Math.max(elapsedMillis, last.getElapsedMillis()))
              .build());
    }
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
      if (size.getElapsedMillis() < now.getElapsedMillis()
          && size.getVertices() >= now.getVertices()) {
        sizes.add(size);
      }
    }
    return sizes;
  }
}
