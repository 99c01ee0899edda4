package dev.bellows.reducer.internal;

import dev.bellows.core.Kernel;
import dev.bellows.core.Trace;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.snapshot.KernelRecords;
import dev.bellows.messaging.internal.submission.Ledger;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ReductionState;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the kernels of one attempt, as far as they improve on what anyone has published.
 *
 * <p>The trace of the first snapshot, which holds the first reduction and so is by far the longest,
 * is written once as the base. Each later kernel of the attempt points to it and adds the trace
 * since then. All other chunks belong to one record alone, and are deleted only once a better one
 * is published. So two workers on one job cannot take from each other what the best record needs.
 */
final class KernelPublisher {
  private final Bus bus;
  private final Ledger<KernelRecord> snapshots;
  private final Ledger<KernelRecord> kernels;
  private final Job job;
  private final Attempt attempt;
  private final KernelRecords records;
  private @Nullable Base base;

  private record Base(Trace trace, Blob blob) {}

  KernelPublisher(
      Bus bus,
      Ledger<KernelRecord> snapshots,
      Ledger<KernelRecord> kernels,
      Job job,
      Attempt attempt) {
    this.bus = bus;
    this.snapshots = snapshots;
    this.kernels = kernels;
    this.job = job;
    this.attempt = attempt;
    records = new KernelRecords(bus, job, attempt);
  }

  /** Returns whether the snapshot was good enough to be published. */
  boolean publishSnapshot(Kernel kernel, ReductionState state) throws IOException {
    KernelRecord record = upload(kernel, state);
    boolean wanted = isWanted();
    Optional<KernelRecord> before = snapshots.best();
    if (!wanted || !snapshots.isImprovedBy(record)) {
      discard(record);
      return false;
    }
    snapshots.write(record);
    attempt.madeProgress();
    if (before.isPresent()) {
      discard(before.get());
    }
    return true;
  }

  /** Publishes the job's one final kernel: this, or a smaller snapshot of another worker. */
  void publishFinal(Kernel kernel, ReductionState state) throws IOException {
    KernelRecord record = upload(kernel, state);
    boolean wanted = isWanted();
    Optional<Checkpoint> smaller =
        wanted
                && snapshots
                    .best()
                    .filter(best -> best.getGraph().getVertices() < state.getVertices())
                    .isPresent()
            ? Checkpoint.load(bus, snapshots, job.getJob())
            : Optional.empty();
    if (smaller.isPresent()) {
      discard(record);
      // Its trace does not go on from this attempt's base.
      base = null;
      publishFinal(
          smaller.get().kernel(),
          ReductionState.newBuilder(smaller.get().state())
              .setElapsedMillis(state.getElapsedMillis())
              .setStopReason(state.getStopReason())
              .build());
    } else if (wanted) {
      kernels.write(record);
    } else {
      discard(record);
    }
  }

  /**
   * Asked after the upload, so that as little time as possible passes between looking and writing.
   */
  private boolean isWanted() throws IOException {
    boolean settled = attempt.isSettled();
    snapshots.catchUp();
    kernels.update();
    return !settled && kernels.best().isEmpty();
  }

  private void discard(KernelRecord record) throws IOException {
    records.discard(record, record.getTraces().stream().limit(1).toList());
  }

  private KernelRecord upload(Kernel kernel, ReductionState state) throws IOException {
    return records.write(kernel.graph(), state, traces(kernel.trace()));
  }

  private List<Blob> traces(Trace trace) throws IOException {
    if (base == null) {
      base = new Base(trace, records.write(trace));
      return List.of(base.blob());
    }
    return List.of(base.blob(), records.write(trace.since(base.trace())));
  }
}
