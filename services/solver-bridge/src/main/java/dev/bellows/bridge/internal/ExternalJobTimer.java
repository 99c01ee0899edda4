package dev.bellows.bridge.internal;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.Follower;
import dev.bellows.messaging.internal.kafka.RecordPosition;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.Orders;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Predicate;

/**
 * Keeps the time of the jobs that wait for outside solvers, so that they occupy no worker.
 *
 * <p>A job waits if its kernel is published and its end is not. Every bridge sees that from the
 * topics, so a restart loses nothing; it only starts the clock afresh. For one thread at a time.
 */
final class ExternalJobTimer implements AutoCloseable {
  private final Bus bus;
  private final SolutionLedger ledger;
  private final Predicate<String> inCharge;
  private final String worker = "bridge-" + UUID.randomUUID().toString().substring(0, 8);
  private final Map<String, Waiting> waiting = new HashMap<>();
  private final Follower<KernelRecord> kernels;
  private final FailedJobs failed;
  private final Orders orders;
  private long events;

  private record Waiting(
      String job,
      String name,
      long submitted,
      ReductionState reduction,
      Duration patience,
      RecordPosition<KernelRecord> position,
      long sinceNanos) {
    Duration waited() {
      return Duration.ofNanos(System.nanoTime() - sinceNanos);
    }

    long elapsedMillis() {
      return reduction.getElapsedMillis() + waited().toMillis();
    }
  }

  /** Acts only on the jobs that pass {@code inCharge}, and leaves the rest to other bridges. */
  ExternalJobTimer(Bus bus, SolutionLedger ledger, Predicate<String> inCharge) throws IOException {
    this.bus = bus;
    this.ledger = ledger;
    this.inCharge = inCharge;
    kernels = new Follower<>(bus, Topic.KERNELS, this::admit, waiting::remove);
    failed = new FailedJobs(bus);
    orders = new Orders(bus);
  }

  private void admit(KernelRecord record, RecordPosition<KernelRecord> position) {
    if (KernelHandler.awaitsAnswers(record)) {
      ReductionState reduction = record.getReduction();
      waiting.putIfAbsent(
          record.getJob(),
          new Waiting(
              record.getJob(),
              record.getSubmission().getName(),
              record.getSubmission().getTimestamp(),
              reduction,
              KernelHandler.timeLeft(
                  record.getSubmission().getSettings(), reduction.getElapsedMillis()),
              position,
              System.nanoTime()));
    }
  }

  /** Ends the jobs whose time has come, and reports on the others. */
  void review() throws IOException {
    kernels.poll(Duration.ZERO);
    if (waiting.isEmpty()) {
      return;
    }
    failed.catchUp();
    orders.catchUp();
    ledger.catchUp();
    // Last, so that a job whose solution has been swept away is known to be gone.
    kernels.catchUp();
    for (Waiting job : List.copyOf(waiting.values())) {
      Optional<SolutionBounds> best = ledger.known(job.job());
      if (failed.contains(job.job(), job.submitted())
          || best.filter(SolutionBounds::complete).isPresent()) {
        waiting.remove(job.job());
      } else if (inCharge.test(job.job())) {
        review(job, best);
      }
    }
  }

  private void review(Waiting job, Optional<SolutionBounds> best) throws IOException {
    if (orders.has(job.job(), ControlAction.CANCEL)) {
      fail(job, "the job was cancelled", true);
    } else if (job.waited().compareTo(job.patience()) < 0
        && !orders.has(job.job(), ControlAction.STOP)
        && best.filter(SolutionBounds::optimal).isEmpty()) {
      report(job, best);
    } else if (!ledger.complete(job.job(), job.elapsedMillis())) {
      fail(job, "no outside solver gave a valid answer in time", false);
    }
  }

  private void report(Waiting job, Optional<SolutionBounds> best) throws IOException {
    ProgressEvent event =
        ProgressEvent.newBuilder()
            .setJob(job.job())
            .setName(job.name())
            .setWorker(worker)
            .setAttempt(1)
            .setSequence(events++)
            .setPhase(JobPhase.SOLVING)
            .setElapsedMillis(job.elapsedMillis())
            .setReduction(job.reduction())
            .setWeight(best.map(SolutionBounds::weight).orElse(null))
            .setUpperBound(best.map(SolutionBounds::upperBound).orElse(null))
            .setTimestamp(System.currentTimeMillis())
            .build();
    var unused = bus.send(Topic.PROGRESS, null, job.job(), event);
  }

  private void fail(Waiting job, String reason, boolean cancelled) throws IOException {
    bus.publish(
        Topic.DEAD_LETTERS,
        job.job(),
        DeadLetter.newBuilder()
            .setJob(job.job())
            .setReason(reason)
            .setEndsJob(true)
            .setCancelled(cancelled)
            .setTopic(bus.name(Topic.KERNELS))
            .setPartition(job.position().partition())
            .setOffset(job.position().offset())
            .setWorker(worker)
            .setAttempt(1)
            .setTimestamp(System.currentTimeMillis())
            .build());
  }

  @Override
  public void close() {
    kernels.close();
    failed.close();
    orders.close();
  }
}
