package dev.bellows.ingest.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.TraceFiles;
import dev.bellows.http.internal.HttpRefusal;
import dev.bellows.http.internal.Request;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Log;
import dev.bellows.messaging.internal.payload.JobInputs;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.schemas.KernelRecord;
import java.io.IOException;
import java.util.Optional;

/** Downloads of a job's kernel and of its trace. */
final class KernelRoutes {
  private final Log bus;
  private final JobClient client;

  private record Fetched<T>(KernelRecord kernel, T content) {}

  KernelRoutes(JobClient client) {
    this.bus = client.bus();
    this.client = client;
  }

  void kernel(Request request) throws IOException {
    Graph graph =
        fetch(request, record -> new Payloads(bus, record.getJob()).read(record.getGraph()));
    GraphFiles.write(graph, request.stream("text/plain; charset=utf-8"));
  }

  void trace(Request request) throws IOException {
    try {
      JobInputs.requireTraceable(JobRoutes.found(client.status(request.pathValue(0))).submission());
    } catch (BadInputException e) {
      throw new HttpRefusal(409, String.valueOf(e.getMessage()));
    }
    TraceFiles.Contents contents = fetch(request, record -> Kernels.readContents(bus, record));
    TraceFiles.write(contents, request.stream("application/octet-stream"));
  }

  /** Fetches the kernel that the query names, or else the smallest, and names it in a header. */
  private <T> T fetch(Request request, JobClient.KernelFetch<T> content) throws IOException {
    JobStatus status = JobRoutes.found(client.status(request.pathValue(0)));
    String id = JobRoutes.take(request.query(), "kernel").orElse(null);
    Optional<Fetched<T>> fetched;
    try {
      fetched =
          client.fetchKernel(
              status.job(), id, record -> new Fetched<>(record, content.from(record)));
    } catch (BadInputException e) {
      // The chunks of a superseded snapshot can go before its record does.
      throw new HttpRefusal(410, "the kernel can no longer be read: " + e.getMessage());
    }
    if (fetched.isEmpty()) {
      throw id == null
          ? new HttpRefusal(409, "the job is " + status.state().label() + " and has no kernel")
          : new HttpRefusal(410, "the job has no such kernel, or no longer");
    }
    KernelRecord kernel = fetched.get().kernel();
    request.answerHeader("Bellows-Kernel", kernel.getKernel());
    request.answerHeader(
        "Bellows-Offset", status.goal().valueOf(kernel.getReduction().getOffset()).toPlainString());
    return fetched.get().content();
  }
}
