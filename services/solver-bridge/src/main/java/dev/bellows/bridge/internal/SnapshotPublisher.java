package dev.bellows.bridge.internal;

import dev.bellows.core.Kernel;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.internal.io.Release;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.snapshot.KernelRecords;
import dev.bellows.messaging.internal.snapshot.ReducerMeters;
import dev.bellows.messaging.internal.snapshot.SnapshotSchedule;
import dev.bellows.messaging.internal.submission.Ledger;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ReductionState;
import dev.bellows.solvers.internal.snapshot.SmallestKernel;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Publishes the kernels that a solver reaches beyond the final one. Each points to the final
 * kernel's traces and adds its own, unless it was reduced from the original graph anew. No result
 * depends on them, so one that fails is only logged.
 */
final class SnapshotPublisher implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SnapshotPublisher.class);

  private final KeyedLog log;
  private final KernelRecord handedOver;
  private final Kernel given;
  private final Attempt attempt;
  private final SolvingReporter reporter;
  private final ReducerMeters meters;
  private final KernelRecords records;
  private final SnapshotSchedule schedule;
  private @Nullable SmallestKernel smallest;
  private @Nullable Ledger<KernelRecord> ledger;

  /**
   * @param given the kernel of {@code handedOver}
   */
  SnapshotPublisher(
      KeyedLog log,
      KernelRecord handedOver,
      Kernel given,
      Attempt attempt,
      SolvingReporter reporter,
      ReducerMeters meters) {
    this.log = log;
    this.handedOver = handedOver;
    this.given = given;
    this.attempt = attempt;
    this.reporter = reporter;
    this.meters = meters;
    records = new KernelRecords(log.log(), handedOver.getSubmission(), attempt);
    schedule =
        new SnapshotSchedule(
            attempt, handedOver.getSubmission().getSettings(), 0, given.graph().vertexCount());
  }

  /** A job that says how long to reduce has had what it asked for. */
  Optional<Duration> earlyHandover() {
    JobSettings settings = handedOver.getSubmission().getSettings();
    return settings.getReduceTimeMillis() == null
            && settings.getMaxCycles() == null
            && settings.getStopOnStall()
        ? Optional.of(reducerTime(settings))
        : Optional.empty();
  }

  /** A job that is to repeat goes by work, and not by the clock. */
  private Duration reducerTime(JobSettings settings) {
    return settings.getWorkLimit() == null
        ? Duration.ofMillis(handedOver.getReduction().getElapsedMillis())
        : Duration.ofNanos((long) (1e9 * KernelHandler.reducerWork(handedOver)));
  }

  void follow(SmallestKernel kernels) {
    smallest = kernels;
    meters.begin(given.graph().vertexCount());
  }

  /** Begins to send the smallest kernel if it is time to. */
  void poll() {
    count();
    try {
      if (schedule.isDue()) {
        sendIfSmaller();
      }
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      warn(e);
    }
  }

  /** Publishes the smallest kernel, once the solver has ended. */
  void finish() {
    count();
    await();
    sendIfSmaller();
    await();
  }

  private void await() {
    try {
      schedule.await();
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      warn(e);
    }
  }

  private void warn(Throwable failure) {
    LOG.warn("Job {} goes on without a snapshot: {}", attempt.job(), failure.toString());
  }

  private void count() {
    if (smallest != null) {
      meters.reached(smallest.vertices(), smallest.cycles());
    }
  }

  private void sendIfSmaller() {
    SmallestKernel kernels = smallest;
    if (kernels != null && schedule.isImprovedBy(kernels.vertices())) {
      schedule.send(
          kernels.vertices(),
          kernels.vertices() + reporter.reduction().getEdges(),
          () -> publish(kernels));
    }
  }

  private boolean publish(SmallestKernel kernels) throws IOException {
    log.catchUp(attempt.job());
    if (ledger == null) {
      ledger = Ledger.ofKernels(log, Topic.SNAPSHOTS, Submission.of(handedOver.getSubmission()));
    }
    ledger.update();
    // A successor starts from the final kernel again, and takes a while to catch up.
    if (!isBeatenBy(ledger, kernels.vertices())) {
      return false;
    }
    KernelRecord record = upload(kernels.snapshot(), kernels.cycles());
    boolean wanted = !attempt.isSettled() && !attempt.isWithdrawn();
    ledger.catchUp();
    Optional<KernelRecord> before = ledger.best();
    if (!wanted || !isBeatenBy(ledger, record.getGraph().getVertices())) {
      records.discard(record, handedOver.getTraces());
      return false;
    }
    ledger.write(record);
    attempt.madeProgress();
    reporter.reached(record.getReduction());
    if (before.isPresent()) {
      records.discard(before.get(), handedOver.getTraces());
    }
    return true;
  }

  /** Also tells the reporter of a better snapshot that another bridge has published. */
  private boolean isBeatenBy(Ledger<KernelRecord> published, int vertices) {
    published.best().ifPresent(best -> reporter.reached(best.getReduction()));
    return vertices < reporter.reduction().getVertices();
  }

  private KernelRecord upload(Kernel kernel, long cycles) throws IOException {
    // Equal graphs need not be the same step on the way.
    @SuppressWarnings("ReferenceEquality")
    boolean goesOn = kernel.original() == given.graph();
    ReductionState before = handedOver.getReduction();
    ReductionState state =
        ReductionState.newBuilder(before)
            .setVertices(kernel.graph().vertexCount())
            .setEdges(Edges.known(kernel.graph()))
            .setOffset(Math.addExact(goesOn ? given.offset() : 0, kernel.offset()))
            .setCycles(before.getCycles() + cycles)
            .setSnapshots(reporter.reduction().getSnapshots() + 1)
            .setElapsedMillis(reporter.elapsedMillis())
            .setWork(reporter.work())
            .setStopReason(null)
            .setVersion(Release.VERSION)
            .build();
    List<Blob> traces = new ArrayList<>(goesOn ? handedOver.getTraces() : List.of());
    traces.add(records.write(kernel.trace()));
    return records.write(kernel.graph(), state, traces);
  }

  @Override
  public void close() {
    schedule.close();
  }
}
