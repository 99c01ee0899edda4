package dev.bellows.reducer.internal;

import dev.bellows.core.Kernel;
import dev.bellows.core.Trace;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.reducer.internal.KernelLedger.Rank;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ReductionState;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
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
  private final KernelLedger ledger;
  private final Job job;
  private final Attempt attempt;
  private final Payloads payloads;
  private @Nullable Base base;

  private record Base(Trace trace, Blob blob) {}

  KernelPublisher(Bus bus, KernelLedger ledger, Job job, Attempt attempt) {
    this.bus = bus;
    this.ledger = ledger;
    this.job = job;
    this.attempt = attempt;
    payloads = new Payloads(bus, job.getJob());
  }

  /** Returns whether the snapshot was good enough to be published. */
  boolean publishSnapshot(Kernel kernel, ReductionState state) throws IOException {
    KernelRecord record = upload(kernel, state);
    // After the upload, so that as little time as possible passes between looking and writing.
    ledger.catchUp();
    Optional<KernelRecord> before = ledger.best(Topic.SNAPSHOTS);
    if (isReduced() || before.filter(best -> !Rank.of(record).beats(Rank.of(best))).isPresent()) {
      discard(record);
      return false;
    }
    ledger.write(Topic.SNAPSHOTS, record);
    attempt.madeProgress();
    if (before.isPresent()) {
      discard(before.get());
    }
    return true;
  }

  /** Publishes the job's one final kernel: this, or a smaller snapshot of another worker. */
  void publishFinal(Kernel kernel, ReductionState state) throws IOException {
    KernelRecord record = upload(kernel, state);
    ledger.catchUp();
    Optional<Checkpoint> smaller =
        !isReduced()
                && ledger
                    .bestRank(Topic.SNAPSHOTS)
                    .filter(best -> best.vertices() < state.getVertices())
                    .isPresent()
            ? Checkpoint.load(bus, ledger, job.getJob())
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
    } else if (isReduced()) {
      discard(record);
    } else {
      ledger.write(Topic.KERNELS, record);
    }
  }

  private boolean isReduced() {
    return ledger.bestRank(Topic.KERNELS).isPresent();
  }

  private void discard(KernelRecord record) throws IOException {
    payloads.delete(record.getGraph().getChunks());
    for (Blob sinceBase : record.getTraces().stream().skip(1).toList()) {
      payloads.delete(sinceBase.getChunks());
    }
  }

  private KernelRecord upload(Kernel kernel, ReductionState state) throws IOException {
    return KernelRecord.newBuilder()
        .setJob(job.getJob())
        .setKernel(UUID.randomUUID().toString())
        .setGraph(payloads.write(kernel.graph()))
        .setReduction(state)
        .setTraces(traces(kernel.trace()))
        .setSubmission(job)
        .setWorker(attempt.worker())
        .setAttempt(attempt.number())
        .setTimestamp(System.currentTimeMillis())
        .build();
  }

  private List<Blob> traces(Trace trace) throws IOException {
    if (base == null) {
      base = new Base(trace, write(trace));
      return List.of(base.blob());
    }
    return List.of(base.blob(), write(trace.since(base.trace())));
  }

  private Blob write(Trace trace) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    trace.writeTo(bytes);
    return payloads.write(bytes.toByteArray());
  }
}
