package dev.bellows.bridge.internal;

import dev.bellows.core.BadInputException;
import dev.bellows.core.Outcome;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.LogEpochs;
import dev.bellows.messaging.internal.payload.Goals;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.solution.SolutionBounds;
import dev.bellows.messaging.internal.solution.SolutionLedger;
import dev.bellows.messaging.internal.submission.Ledger;
import dev.bellows.messaging.internal.submission.Submission;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.DeadLetters;
import dev.bellows.messaging.internal.worker.Orders;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.DeadLetter;
import dev.bellows.schemas.JobPhase;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ProgressEvent;
import dev.bellows.schemas.ReductionState;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.TopicPartition;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the time of the jobs that wait for outside solvers, so that they occupy no worker.
 *
 * <p>A job waits if its kernel is published and its end is not. The bridges share out the kernels
 * as a consumer group, whose offsets stay before the oldest job that waits. So a restart loses
 * nothing; it only starts the clock afresh. For one thread at a time.
 */
final class ExternalJobTimer implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ExternalJobTimer.class);

  /** A bridge that takes over reads the kernels of this long again. */
  private static final Duration COMMIT_INTERVAL = Duration.ofSeconds(5);

  private static final Duration CATCH_UP_TIME = Duration.ofSeconds(1);

  /**
   * A commit says that the jobs before it have ended, which holds only while these lose nothing.
   */
  private static final List<Topic<?>> MARKED =
      List.of(Topic.KERNELS, Topic.SOLUTIONS, Topic.FAILURES);

  private final Bus bus;
  private final String worker = "bridge-" + UUID.randomUUID().toString().substring(0, 8);
  private final Map<String, Waiting> waiting = new HashMap<>();
  private final KeyedLog log;
  private final KafkaConsumer<String, byte[]> kernels;

  /** Assigned, and not yet checked against the marks of their commits. */
  private final Set<TopicPartition> unchecked = new HashSet<>();

  private LogEpochs epochs;
  private volatile boolean leading;
  private long events;
  private long committedAt = System.nanoTime();

  private record Waiting(
      String job,
      String name,
      ReductionState reduction,
      Duration patience,
      Thresholds goal,
      TopicPartition partition,
      long offset,
      Orders orders,
      SolutionLedger ledger,
      long sinceNanos) {
    Duration waited() {
      return Duration.ofNanos(System.nanoTime() - sinceNanos);
    }

    long elapsedMillis() {
      return reduction.getElapsedMillis() + waited().toMillis();
    }
  }

  ExternalJobTimer(Bus bus) throws IOException {
    this.bus = bus;
    epochs = new LogEpochs(bus, MARKED);
    log =
        new KeyedLog(
            bus,
            Stream.concat(Orders.topics(Topic.KERNELS).stream(), Stream.of(Topic.SOLUTIONS))
                .toList());
    kernels =
        bus.newConsumer(
            Map.of(
                "group.id",
                bus.prefixed(Role.TIMER_GROUP),
                "partition.assignment.strategy",
                CooperativeStickyAssignor.class.getName(),
                "session.timeout.ms",
                10_000,
                "heartbeat.interval.ms",
                1_000,
                "metadata.max.age.ms",
                3_000,
                "fetch.min.bytes",
                1 << 16));
    kernels.subscribe(List.of(bus.name(Topic.KERNELS)), new Rebalance());
  }

  /**
   * Returns whether this bridge is the one to do what one alone should. Two may think so for a
   * moment.
   */
  boolean leads() {
    return leading;
  }

  /** Ends the jobs whose time has come, and reports on the others. */
  void review() throws IOException {
    long deadline = System.nanoTime() + CATCH_UP_TIME.toNanos();
    boolean more = true;
    while (more && System.nanoTime() - deadline < 0) {
      more = admit(bus.poll(kernels, Duration.ofMillis(10)));
      more |= rewind();
    }
    if (!waiting.isEmpty()) {
      log.catchUp();
    }
    for (Waiting job : List.copyOf(waiting.values())) {
      job.ledger().update();
      job.orders().update();
      Optional<SolutionBounds> best = job.ledger().known();
      if (job.orders().isSettled() || best.filter(SolutionBounds::complete).isPresent()) {
        waiting.remove(job.job());
      } else {
        try {
          review(job, best);
        } catch (Ledger.Superseded e) {
          waiting.remove(job.job());
        }
      }
    }
    if (System.nanoTime() - committedAt > COMMIT_INTERVAL.toNanos()) {
      commit();
    }
  }

  /**
   * Goes back to the start of the partitions whose commits rest on lost records, if there are any.
   */
  private boolean rewind() throws IOException {
    unchecked.retainAll(kernels.assignment());
    if (unchecked.isEmpty()) {
      return false;
    }
    LogEpochs present = new LogEpochs(bus, MARKED);
    // The other partitions have been read under the old epochs, and will be committed under these.
    epochs.checkIds();
    if (!epochs.refresh()) {
      unchecked.addAll(kernels.assignment());
    }
    epochs = present;
    Map<TopicPartition, OffsetAndMetadata> committed =
        bus.offsets().committed(bus.prefixed(Role.TIMER_GROUP));
    for (TopicPartition partition : unchecked) {
      OffsetAndMetadata commit = committed.get(partition);
      kernels.seek(
          partition,
          commit != null && CommitNote.holds(commit.metadata(), epochs) ? commit.offset() : 0);
    }
    unchecked.clear();
    return true;
  }

  /** Returns whether there were any records. */
  private boolean admit(ConsumerRecords<String, byte[]> records) throws IOException {
    try {
      for (ConsumerRecord<String, byte[]> record : records) {
        if (record.key() != null && record.value() != null) {
          admit(record);
        }
      }
      return !records.isEmpty();
    } catch (IOException | RuntimeException e) {
      records
          .partitions()
          .forEach(
              partition -> kernels.seek(partition, records.records(partition).get(0).offset()));
      throw e;
    }
  }

  private void admit(ConsumerRecord<String, byte[]> record) throws IOException {
    KernelRecord kernel;
    try {
      kernel = bus.decode(Topic.KERNELS, record);
    } catch (BadInputException e) {
      LOG.debug("Its worker will refuse a kernel: {}", e.getMessage());
      return;
    }
    if (!KernelHandler.awaitsAnswers(kernel)) {
      return;
    }
    Waiting before = waiting.get(record.key());
    log.keepUp(record.key(), List.of(Topic.CONTROL, Topic.FAILURES, Topic.SOLUTIONS));
    if (before != null) {
      log.catchUp();
      before.orders().update();
    }
    // A kernel may be repeated, or be that of a new job with the id of a deleted one.
    if (before == null || before.orders().isSettled()) {
      ReductionState reduction = kernel.getReduction();
      waiting.put(
          record.key(),
          new Waiting(
              record.key(),
              kernel.getSubmission().getName(),
              reduction,
              KernelHandler.timeLeft(kernel, reduction.getElapsedMillis()),
              Goals.shown(kernel.getSubmission()),
              new TopicPartition(record.topic(), record.partition()),
              record.offset(),
              new Orders(log, Topic.KERNELS, record),
              new SolutionLedger(log, Submission.of(kernel.getSubmission())),
              System.nanoTime()));
    }
  }

  private void commit() throws IOException {
    if (!epochs.refresh()) {
      unchecked.addAll(kernels.assignment());
      if (unchecked.isEmpty()) {
        epochs = new LogEpochs(bus, MARKED);
      }
      return;
    }
    String note = CommitNote.of(epochs.marks(epochs::end));
    Map<TopicPartition, Long> floors = new HashMap<>();
    for (TopicPartition partition : kernels.assignment()) {
      floors.put(partition, bus.position(kernels, partition));
    }
    waiting.values().forEach(job -> floors.merge(job.partition(), job.offset(), Math::min));
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>();
    floors.forEach(
        (partition, offset) -> offsets.put(partition, new OffsetAndMetadata(offset, note)));
    // A commit that is lost only has the next bridge read more.
    kernels.commitAsync(offsets, (done, failure) -> {});
    committedAt = System.nanoTime();
  }

  private void review(Waiting job, Optional<SolutionBounds> best) throws IOException {
    if (job.orders().has(ControlAction.CANCEL)) {
      fail(job, "the job was cancelled", true);
    } else if (job.waited().compareTo(job.patience()) < 0
        && !job.orders().has(ControlAction.STOP)
        && best.filter(known -> known.optimal() || known.meet(job.goal())).isEmpty()) {
      report(job, best);
    } else if (!job.ledger()
        .complete(
            job.elapsedMillis(),
            job.orders().has(ControlAction.STOP) ? Outcome.STOPPED : Outcome.TIME_LIMIT)) {
      String when = job.orders().has(ControlAction.STOP) ? "before the job was stopped" : "in time";
      fail(job, "no outside solver gave a valid answer " + when, false);
    }
  }

  private void report(Waiting job, Optional<SolutionBounds> best) throws IOException {
    ProgressEvent event =
        ProgressEvent.newBuilder()
            .setJob(job.job())
            .setSubmissionId(job.orders().submissionId())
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
    DeadLetters.publish(
        log,
        DeadLetter.newBuilder()
            .setJob(job.job())
            .setSubmissionId(job.orders().submissionId())
            .setReason(reason)
            .setEndsJob(true)
            .setCancelled(cancelled)
            .setTopic(bus.name(Topic.KERNELS))
            .setPartition(job.partition().partition())
            .setOffset(job.offset())
            .setWorker(worker)
            .setAttempt(1)
            .setTimestamp(System.currentTimeMillis())
            .build());
  }

  @Override
  public void close() {
    kernels.close(CloseOptions.timeout(Duration.ofSeconds(1)));
    log.close();
  }

  private final class Rebalance implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      unchecked.addAll(partitions);
      leading = kernels.assignment().stream().anyMatch(partition -> partition.partition() == 0);
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      waiting.values().removeIf(job -> partitions.contains(job.partition()));
      if (partitions.stream().anyMatch(partition -> partition.partition() == 0)) {
        leading = false;
      }
    }
  }
}
