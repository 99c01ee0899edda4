package dev.bellows.reducer.internal;

import dev.bellows.core.Kernel;
import dev.bellows.core.Trace;
import dev.bellows.messaging.internal.Attempt;
import dev.bellows.messaging.internal.Bus;
import dev.bellows.messaging.internal.Payloads;
import dev.bellows.messaging.internal.Topic;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ReductionState;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * Publishes the kernels of one attempt.
 *
 * <p>The trace of the first snapshot, which holds the first reduction and so is by far the longest,
 * is written once as the base. Each later kernel points to it and adds the trace since then. No
 * snapshot depends on another, and each one deletes the chunks of the one before.
 */
final class KernelPublisher {
  private final Bus bus;
  private final Job job;
  private final Attempt attempt;
  private final Payloads payloads;
  private @Nullable Base base;
  private @Nullable KernelRecord lastSnapshot;

  private record Base(Trace trace, Blob blob) {}

  KernelPublisher(Bus bus, Job job, Attempt attempt) {
    this.bus = bus;
    this.job = job;
    this.attempt = attempt;
    payloads = new Payloads(bus, job.getJob());
  }

  void publishSnapshot(Kernel kernel, ReductionState state) throws IOException {
    KernelRecord superseded = lastSnapshot;
    lastSnapshot = publish(Topic.SNAPSHOTS, kernel, state);
    if (superseded != null) {
      payloads.delete(superseded.getGraph().getChunks());
      for (Blob sinceBase : superseded.getTraces().subList(1, superseded.getTraces().size())) {
        payloads.delete(sinceBase.getChunks());
      }
    }
  }

  void publishFinal(Kernel kernel, ReductionState state) throws IOException {
    publish(Topic.KERNELS, kernel, state);
  }

  private KernelRecord publish(Topic<KernelRecord> topic, Kernel kernel, ReductionState state)
      throws IOException {
    KernelRecord record =
        KernelRecord.newBuilder()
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
    bus.publish(topic, job.getJob(), record);
    return record;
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
