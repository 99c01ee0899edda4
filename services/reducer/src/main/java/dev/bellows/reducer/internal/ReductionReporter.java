package dev.bellows.reducer.internal;

import dev.bellows.core.Kernel;
import dev.bellows.core.Progress;
import dev.bellows.core.ProgressListener;
import dev.bellows.core.Reduction;
import dev.bellows.core.RuleStatistics;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.internal.io.Release;
import dev.bellows.messaging.internal.snapshot.ReducerMeters;
import dev.bellows.messaging.internal.snapshot.SnapshotSchedule;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.RuleCount;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Decides when a running reduction sends a progress event, and when a snapshot. Both count the work
 * behind the checkpoint that it goes on from.
 */
final class ReductionReporter implements ProgressListener, AutoCloseable {
  private static final Duration EVENT_INTERVAL = Duration.ofMillis(250);

  private final Job job;
  private final Attempt attempt;
  private final KernelPublisher publisher;
  private final @Nullable Checkpoint checkpoint;
  private final ReducerMeters meters;
  private final ReductionState start;
  private final SnapshotSchedule snapshots;
  private Duration nextEvent = Duration.ZERO;
  private ProvisionalSets.@Nullable OfJob sets;

  ReductionReporter(
      Job job,
      Attempt attempt,
      KernelPublisher publisher,
      @Nullable Checkpoint checkpoint,
      ReducerMeters meters) {
    this.meters = meters;
    this.job = job;
    this.attempt = attempt;
    this.publisher = publisher;
    this.checkpoint = checkpoint;
    if (checkpoint == null) {
      start =
          new ReductionState(
              job.getGraph().getVertices(),
              job.getGraph().getEdges(),
              0L,
              0L,
              0,
              0L,
              List.of(),
              null);
    } else {
      start = checkpoint.state();
    }
    snapshots =
        new SnapshotSchedule(
            attempt,
            job.getSettings(),
            start.getSnapshots(),
            checkpoint == null ? Integer.MAX_VALUE : start.getVertices());
  }

  /** Returns the part of the time limit that earlier attempts have used. */
  Duration timeBefore() {
    return Duration.ofMillis(start.getElapsedMillis());
  }

  /** Returns the work that earlier attempts have done. */
  double workBefore() {
    return Objects.requireNonNullElse(start.getWork(), 0.0);
  }

  long cyclesBefore() {
    return start.getCycles();
  }

  void started() throws IOException {
    meters.begin(start.getVertices());
    report(JobPhase.FIRST_REDUCTION, stateAtStart());
  }

  /**
   * From now on, each kernel that is published gets a set, as does the graph that the work starts
   * from.
   */
  void publishSetsTo(ProvisionalSets.OfJob target) {
    sets = target;
    target.offer(checkpoint == null ? null : checkpoint.kernel(), stateAtStart());
  }

  private ReductionState stateAtStart() {
    return state(start.getVertices(), start.getEdges(), 0, 0, 0).build();
  }

  private void offer(Kernel ofOriginal, ReductionState state) {
    if (sets != null) {
      sets.offer(ofOriginal, state);
    }
  }

  @Override
  public void onProgress(Progress progress) {
    meters.reached(progress.vertices(), progress.cycles());
    boolean cycling = progress.phase() == Progress.Phase.CYCLES;
    try {
      if (snapshots.isDue()
          && cycling
          && snapshots.isImprovedBy(progress.vertices())
          && !attempt.shouldStop(ControlAction.FINISH)) {
        beginUpload(
            progress.snapshot(), progress.cycles(), progress.work(), progress.ruleStatistics());
      }
      if (attempt.elapsed().compareTo(nextEvent) >= 0) {
        nextEvent = attempt.elapsed().plus(EVENT_INTERVAL);
        report(
            cycling ? JobPhase.CYCLES : JobPhase.FIRST_REDUCTION,
            state(
                    progress.vertices(),
                    progress.edges(),
                    progress.offset(),
                    progress.cycles(),
                    progress.work())
                .setRules(counts(progress.ruleStatistics()))
                .build());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void finished(Reduction reduction, double work) throws IOException {
    meters.reached(reduction.kernel().graph().vertexCount(), reduction.cycles());
    snapshots.await();
    ReductionState state =
        state(reduction.kernel(), reduction.cycles(), work)
            .setRules(counts(reduction.ruleStatistics()))
            .setStopReason(reduction.stopReason().name())
            .build();
    if (state.getVertices() > 0) {
      // First, so that it does not trail the events of the bridge.
      report(JobPhase.REDUCED, state);
    }
    Kernel kernel = ofOriginal(reduction.kernel());
    publisher.publishFinal(kernel, state);
    offer(kernel, state);
  }

  /** Leaves the next worker all that this one has achieved. */
  void handOver(Reduction reduction, double work) throws IOException {
    snapshots.await();
    if (reduction.cycles() > 0 || reduction.kernel().graph().vertexCount() < start.getVertices()) {
      beginUpload(reduction.kernel(), reduction.cycles(), work, reduction.ruleStatistics());
      snapshots.await();
    }
  }

  @Override
  public void close() {
    snapshots.close();
  }

  private void beginUpload(Kernel kernel, long cycles, double work, List<RuleStatistics> rules) {
    ReductionState state =
        state(kernel, cycles, work)
            .setSnapshots(snapshots.published() + 1)
            .setRules(counts(rules))
            .build();
    // The set that goes with it is lifted and checked in the whole graph.
    long lifted =
        job.getSettings().getSolveMode() == SolveMode.BRIDGE
            ? job.getGraph().getVertices() + job.getGraph().getEdges()
            : 0;
    snapshots.send(
        state.getVertices(),
        state.getVertices() + state.getEdges() + lifted,
        () -> {
          Kernel whole = ofOriginal(kernel);
          offer(whole, state);
          return publisher.publishSnapshot(whole, state);
        });
  }

  private Kernel ofOriginal(Kernel kernel) {
    return checkpoint == null ? kernel : checkpoint.then(kernel);
  }

  private ReductionState.Builder state(Kernel kernel, long cycles, double work) {
    return state(
        kernel.graph().vertexCount(), Edges.known(kernel.graph()), kernel.offset(), cycles, work);
  }

  private ReductionState.Builder state(
      int vertices, long edges, long offset, long cycles, double work) {
    return ReductionState.newBuilder()
        .setVertices(vertices)
        .setEdges(edges)
        .setOffset(start.getOffset() + offset)
        .setCycles(start.getCycles() + cycles)
        .setWork(workBefore() + work)
        .setSnapshots(snapshots.published())
        .setVersion(Release.VERSION)
        .setThreads(
            Objects.requireNonNullElse(
                job.getSettings().getThreads(), Runtime.getRuntime().availableProcessors()))
        .setElapsedMillis(start.getElapsedMillis() + attempt.elapsed().toMillis());
  }

  private void report(JobPhase phase, ReductionState state) throws IOException {
    attempt.report(
        ProgressEvent.newBuilder()
            .setName(job.getName())
            .setPhase(phase)
            .setElapsedMillis(state.getElapsedMillis())
            .setReduction(state));
  }

  private static List<RuleCount> counts(List<RuleStatistics> rules) {
    return rules.stream().map(ReductionReporter::count).toList();
  }

  private static RuleCount count(RuleStatistics rule) {
    return new RuleCount(
        rule.rule(),
        rule.checks(),
        rule.applications(),
        rule.verticesRemoved(),
        rule.time().toNanos() / 1_000);
  }
}
