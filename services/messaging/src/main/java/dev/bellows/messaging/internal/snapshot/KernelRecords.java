package dev.bellows.messaging.internal.snapshot;

import dev.bellows.core.Graph;
import dev.bellows.core.Trace;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.worker.Attempt;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.Job;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ReductionState;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.UUID;

/** Makes the kernel records of one attempt, and writes and deletes their chunks. */
public final class KernelRecords {
  private final Job job;
  private final Attempt attempt;
  private final Payloads payloads;

  public KernelRecords(Log log, Job job, Attempt attempt) {
    this.job = job;
    this.attempt = attempt;
    payloads = new Payloads(log, job.getJob());
  }

  public Blob write(Trace trace) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    trace.writeTo(bytes);
    return payloads.write(bytes.toByteArray());
  }

  /** Returns a record that is ready to be published. */
  public KernelRecord write(Graph kernel, ReductionState state, List<Blob> traces)
      throws IOException {
    return KernelRecord.newBuilder()
        .setJob(job.getJob())
        .setKernel(UUID.randomUUID().toString())
        .setGraph(payloads.write(kernel))
        .setReduction(state)
        .setTraces(traces)
        .setSubmission(job)
        .setWorker(attempt.worker())
        .setAttempt(attempt.number())
        .setTimestamp(System.currentTimeMillis())
        .build();
  }

  /** Deletes the chunks of a record, except for the traces that others need. */
  public void discard(KernelRecord record, List<Blob> shared) throws IOException {
    payloads.delete(record.getGraph().getChunks());
    for (Blob trace : record.getTraces()) {
      if (!shared.contains(trace)) {
        payloads.delete(trace.getChunks());
      }
    }
  }
}
