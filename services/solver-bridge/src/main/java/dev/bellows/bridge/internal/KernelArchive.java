package dev.bellows.bridge.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Kernel;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Follower;
import dev.bellows.messaging.internal.kafka.RecordPosition;
import dev.bellows.messaging.internal.payload.Kernels;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Finds any published kernel or snapshot by its id. It knows only what the topics hold, so a
 * restart loses nothing, and it reads them only once an answer asks.
 */
final class KernelArchive implements AutoCloseable {
  private final Bus bus;
  private final Map<Id, RecordPosition<KernelRecord>> positions = new HashMap<>();
  private final Set<String> reducedJobs = new HashSet<>();
  private final Follower<KernelRecord> kernels;
  private final Follower<KernelRecord> snapshots;

  /** Answers tend to come in runs for one kernel, but the solver needs the heap more. */
  private SoftReference<Found> latest = new SoftReference<>(null);

  private record Id(String job, String kernel) {
    static Id of(KernelRecord record) {
      return new Id(record.getJob(), record.getKernel());
    }
  }

  /** A kernel with its own trace, and a bound on its optimum. */
  record Found(KernelRecord record, boolean isFinal, Kernel kernel, long upperBound) {}

  KernelArchive(Bus bus) throws IOException {
    this.bus = bus;
    kernels = new Follower<>(bus, Topic.KERNELS, this::note);
    snapshots = new Follower<>(bus, Topic.SNAPSHOTS, this::note);
  }

  private void note(KernelRecord record, RecordPosition<KernelRecord> position) {
    positions.put(Id.of(record), position);
    if (position.topic().equals(Topic.KERNELS)) {
      reducedJobs.add(record.getJob());
    }
  }

  boolean hasFinalKernel(String job) throws IOException {
    kernels.catchUp();
    return reducedJobs.contains(job);
  }

  /** Returns the kernel, or throws {@link BadInputException} if it is unknown or gone. */
  Found find(String job, String kernel) throws IOException {
    Id id = new Id(job, kernel);
    Found found = latest.get();
    if (found == null || !Id.of(found.record()).equals(id)) {
      found = load(id);
      latest = new SoftReference<>(found);
    }
    return found;
  }

  private Found load(Id id) throws IOException {
    if (!positions.containsKey(id)) {
      kernels.catchUp();
    }
    if (!positions.containsKey(id)) {
      snapshots.catchUp();
    }
    RecordPosition<KernelRecord> position = positions.get(id);
    Optional<KernelRecord> record = position == null ? Optional.empty() : position.read(bus);
    if (position == null || record.isEmpty()) {
      throw new BadInputException(
          "job %s has no kernel %s: the id is wrong, or a newer kernel has replaced it"
              .formatted(id.job(), id.kernel()));
    }
    boolean isFinal = position.topic().equals(Topic.KERNELS);
    Kernel kernel;
    try {
      kernel = Kernels.read(bus, record.get());
    } catch (BadInputException e) {
      throw isFinal
          ? e
          : new BadInputException(
              "snapshot %s can no longer be lifted; answer the job's newest kernel (%s)"
                  .formatted(id.kernel(), e.getMessage()),
              e);
    }
    return new Found(record.get(), isFinal, kernel, ExternalSolvers.upperBound(kernel.graph()));
  }

  @Override
  public void close() {
    kernels.close();
    snapshots.close();
  }
}
