package dev.bellows.messaging.internal.payload;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Kernel;
import dev.bellows.core.Trace;
import dev.bellows.core.io.TraceFiles;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Tail;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.Blob;
import dev.bellows.schemas.KernelRecord;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Reads kernels from their records. */
public final class Kernels {
  private Kernels() {}

  /** Returns the kernel of a record of {@code kernels} or {@code snapshots}, with its own trace. */
  public static Kernel read(Bus bus, KernelRecord record) throws IOException {
    Payloads payloads = new Payloads(bus, record.getJob());
    Trace whole = null;
    for (Blob blob : record.getTraces()) {
      Trace next = Trace.readFrom(new ByteArrayInputStream(payloads.read(blob)));
      whole = whole == null ? next : whole.then(next);
    }
    if (whole == null) {
      throw new BadInputException("kernel " + record.getKernel() + " has no trace");
    }
    return Kernel.of(
        payloads.read(record.getSubmission().getGraph()), payloads.read(record.getGraph()), whole);
  }

  /** Returns the kernel of such a record with all else that its trace file holds. */
  public static TraceFiles.Contents readContents(Bus bus, KernelRecord record) throws IOException {
    Kernel kernel = read(bus, record);
    return new TraceFiles.Contents(
        kernel, JobInputs.describe(bus, record.getSubmission(), kernel.original()));
  }

  /**
   * Looks through a partition for a snapshot of {@code job}.
   *
   * @param id the kernel's id, or null for the last and so the best
   */
  public static Optional<KernelRecord> snapshot(Bus bus, String job, @Nullable String id)
      throws IOException {
    List<TopicPartition> partitions = bus.partitions(Topic.SNAPSHOTS);
    TopicPartition partition = partitions.get(Bus.partitionOf(job, partitions.size()));
    AtomicReference<@Nullable KernelRecord> found = new AtomicReference<>();
    try (Tail tail = new Tail(bus, Map.of(partition, 0L))) {
      tail.catchUp(
          record -> {
            if (!job.equals(record.key())) {
              return;
            }
            KernelRecord next = record.value() == null ? null : bus.decode(Topic.SNAPSHOTS, record);
            if (next == null || id == null || id.equals(next.getKernel())) {
              found.set(next);
            }
          });
    }
    return Optional.ofNullable(found.get());
  }
}
