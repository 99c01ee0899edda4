package dev.bellows.messaging.internal.worker;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.wire.UnavailableException;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.OffsetAndMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A member of a consumer group whose jobs may take far longer than {@code max.poll.interval.ms}.
 *
 * <p>A job runs on a thread of its own. Meanwhile the loop's thread, which alone touches the
 * consumer, keeps polling with all partitions paused. The offset moves past a job only after its
 * result or dead letter is acknowledged, so a job may run twice but is never lost.
 */
public final class JobLoop<T extends SpecificRecord> implements Worker {
  private static final Logger LOG = LoggerFactory.getLogger(JobLoop.class);
  private static final Duration TICK = Duration.ofMillis(50);
  private static final Duration RETRY_DELAY = Duration.ofSeconds(1);
  private static final Duration ABANDON_GRACE = Duration.ofSeconds(3);

  /** Time for a reducer that is shut down to leave a last snapshot. */
  private static final Duration HANDOVER_GRACE = Duration.ofSeconds(15);

  private static final Duration COMMIT_TIMEOUT = Duration.ofSeconds(10);

  /** Kafka's 45 s would leave the job of a killed worker, and its whole group, waiting. */
  private static final int SESSION_MILLIS = 10_000;

  private static final int HEARTBEAT_MILLIS = 500;

  private final Bus bus;
  private final String worker;
  private final JobHandler<T> handler;
  private final JobRunner<T> runner;
  private final Orders orders;
  private final KafkaConsumer<String, byte[]> consumer;
  private final ExecutorService jobThread;
  private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
  private final Membership membership = new Membership(this::workload);

  /** Where this worker has just finished a job, so that nobody has claimed the next. */
  private final Set<TopicPartition> unclaimed = new HashSet<>();

  /** The offsets past finished jobs. They wait for the next claim, so that one commit does both. */
  private final Map<TopicPartition, OffsetAndMetadata> finished = new HashMap<>();

  private volatile Set<TopicPartition> owned = Set.of();
  private volatile boolean closing;
  private @Nullable Running running;
  private boolean progressCommitted;
  private long resumeAt = System.nanoTime();

  private record Running(
      TopicPartition partition, Claim claim, Attempt attempt, Future<Boolean> dealtWith) {}

  private JobLoop(Bus bus, Topic<T> topic, String service, JobHandler<T> handler)
      throws IOException {
    this.bus = bus;
    this.handler = handler;
    worker = service + "-" + UUID.randomUUID().toString().substring(0, 8);
    runner = new JobRunner<>(bus, topic, handler);
    orders = new Orders(bus);
    consumer =
        bus.newConsumer(
            Map.of(
                "group.id",
                bus.group(topic),
                "client.id",
                worker,
                "max.poll.records",
                1,
                "partition.assignment.strategy",
                JobAssignor.class.getName(),
                Membership.PROPERTY,
                membership,
                "session.timeout.ms",
                SESSION_MILLIS,
                "heartbeat.interval.ms",
                HEARTBEAT_MILLIS));
    consumer.subscribe(List.of(bus.name(topic)), new Rebalance());
    jobThread = Executors.newSingleThreadExecutor(task -> daemon(task, worker + "-job"));
  }

  /** Starts a worker of {@code service} on {@code topic}. The loop owns the handler from now on. */
  public static <T extends SpecificRecord> JobLoop<T> start(
      Bus bus, Topic<T> topic, String service, JobHandler<T> handler) throws IOException {
    JobLoop<T> loop = new JobLoop<>(bus, topic, service, handler);
    daemon(loop::run, loop.worker).start();
    return loop;
  }

  private static Thread daemon(Runnable task, String name) {
    Thread thread = new Thread(task, name);
    thread.setDaemon(true);
    return thread;
  }

  @Override
  public void requireAlive() throws IOException {
    Throwable failure = ended.handle((none, cause) -> cause).getNow(null);
    if (failure != null) {
      throw new IOException("worker " + worker + " has stopped: " + failure, failure);
    }
  }

  /** Returns whether this worker has that partition. Two may think so for a moment. */
  public boolean owns(int partition) {
    return owned.stream().anyMatch(own -> own.partition() == partition);
  }

  private Workload workload() {
    Running job = running;
    return job == null
        ? Workload.IDLE
        : new Workload(job.partition().partition(), membership.isLong(job.attempt().elapsed()));
  }

  private void run() {
    try (orders;
        handler) {
      try {
        while (!closing) {
          stepOrWait();
        }
      } finally {
        handOver(true);
        jobThread.shutdownNow();
        consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
      }
    } catch (Throwable e) {
      LOG.error("Worker {} has stopped", worker, e);
      ended.completeExceptionally(e);
    }
    ended.complete(null);
  }

  private void stepOrWait() throws IOException, InterruptedException, ExecutionException {
    try {
      step();
    } catch (RebalanceInProgressException e) {
      LOG.debug("Worker {} commits after the rebalance", worker);
    } catch (UnavailableException | RetriableException | CommitFailedException e) {
      LOG.warn("Worker {} will try again: {}", worker, e.getMessage());
      resumeAt = System.nanoTime() + RETRY_DELAY.toNanos();
    }
  }

  private void step() throws IOException, InterruptedException, ExecutionException {
    if (membership.hasNews()) {
      consumer.enforceRebalance("a long job has begun or ended");
    }
    Running job = running;
    if (isFree()) {
      consumer.resume(consumer.assignment());
    } else {
      consumer.pause(consumer.assignment());
    }
    boolean waitHere = job == null || membership.rebalancing();
    for (ConsumerRecord<String, byte[]> record : consumer.poll(waitHere ? TICK : Duration.ZERO)) {
      offer(record);
    }
    job = running;
    if (job != null) {
      watch(job);
    } else {
      commit(Map.of(), COMMIT_TIMEOUT);
    }
  }

  private boolean isFree() {
    return running == null && !membership.rebalancing() && System.nanoTime() - resumeAt >= 0;
  }

  private void offer(ConsumerRecord<String, byte[]> record) throws IOException {
    TopicPartition partition = new TopicPartition(record.topic(), record.partition());
    boolean taken = false;
    try {
      if (isFree()) {
        takeUp(partition, record);
        taken = true;
      }
    } finally {
      // Seeking drops what was fetched, so it is kept for records that have to come again.
      if (!taken) {
        consumer.seek(partition, record.offset());
      }
    }
  }

  private void takeUp(TopicPartition partition, ConsumerRecord<String, byte[]> record)
      throws IOException {
    // Only in a run of short jobs may an order be missed; it could as well have come too late.
    if (finished.isEmpty()) {
      orders.catchUp();
    } else {
      orders.keepUp();
    }
    OffsetAndMetadata committed =
        unclaimed.remove(partition)
            ? null
            : consumer.committed(Set.of(partition), COMMIT_TIMEOUT).get(partition);
    Claim claim = Claim.after(committed, record.offset());
    commit(Map.of(partition, claim.atRisk()), COMMIT_TIMEOUT);
    Attempt attempt =
        new Attempt(
            bus, Objects.requireNonNullElse(record.key(), ""), worker, claim.attempt(), orders);
    progressCommitted = false;
    running =
        new Running(
            partition,
            claim,
            attempt,
            jobThread.submit(() -> runner.run(record, attempt, claim.deaths())));
  }

  /** If a commit fails the job stays the running one, so that the next step commits again. */
  private void watch(Running job) throws IOException, InterruptedException, ExecutionException {
    boolean dealtWith;
    try {
      dealtWith = job.dealtWith().get(TICK.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException stillRunning) {
      orders.poll();
      if (job.attempt().hasProgressed() && !progressCommitted) {
        commit(job, false, COMMIT_TIMEOUT);
        progressCommitted = true;
      }
      return;
    }
    if (dealtWith) {
      finished.put(job.partition(), new OffsetAndMetadata(job.claim().offset() + 1));
      unclaimed.add(job.partition());
    } else {
      commit(job, false, COMMIT_TIMEOUT);
      consumer.seek(job.partition(), job.claim().offset());
      resumeAt = System.nanoTime() + RETRY_DELAY.toNanos();
    }
    running = null;
  }

  /** Moves past the job, or else notes that it has done this worker no harm. */
  private void commit(Running job, boolean dealtWith, Duration timeout) {
    Claim claim = job.attempt().hasProgressed() ? job.claim().afterProgress() : job.claim();
    OffsetAndMetadata offset =
        dealtWith ? new OffsetAndMetadata(claim.offset() + 1) : claim.unharmed();
    commit(Map.of(job.partition(), offset), timeout);
  }

  private void commit(Map<TopicPartition, OffsetAndMetadata> news, Duration timeout) {
    Map<TopicPartition, OffsetAndMetadata> offsets = new HashMap<>(finished);
    offsets.putAll(news);
    if (!offsets.isEmpty()) {
      consumer.commitSync(offsets, timeout);
      finished.clear();
    }
  }

  /** Leaves the running job to another worker, unless it turns out to be finished. */
  private void handOver(boolean leaving) {
    Running job = running;
    if (job == null) {
      return;
    }
    job.attempt().handOver();
    Duration grace = leaving ? HANDOVER_GRACE : ABANDON_GRACE;
    long deadline = System.nanoTime() + grace.toNanos();
    boolean dealtWith = false;
    try {
      dealtWith = job.dealtWith().get(grace.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException e) {
      LOG.warn("Job {} has not stopped in good order: {}", job.attempt().job(), e.toString());
    }
    try {
      // Workers tend to be stopped together, and no commit passes while the group regroups.
      while (leaving && membership.rebalancing() && System.nanoTime() - deadline < 0) {
        consumer.pause(consumer.assignment());
        consumer.poll(TICK);
      }
      if (running != null) {
        commit(job, dealtWith, ABANDON_GRACE);
      }
    } catch (KafkaException e) {
      LOG.warn("Job {} is left without a commit: {}", job.attempt().job(), e.toString());
    }
    abandon();
  }

  private void abandon() {
    Running job = running;
    running = null;
    if (job != null) {
      job.attempt().abandon();
      job.dealtWith().cancel(true);
    }
  }

  @Override
  public void close() {
    closing = true;
    ended.exceptionally(failure -> null).join();
  }

  private final class Rebalance implements ConsumerRebalanceListener {
    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
      owned = Set.copyOf(consumer.assignment());
      // New partitions arrive unpaused.
      if (running != null) {
        consumer.pause(partitions);
      }
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      // Closing the consumer leads here too.
      try {
        commit(Map.of(), ABANDON_GRACE);
      } catch (KafkaException e) {
        LOG.warn(
            "A job that worker {} has finished will be delivered again: {}", worker, e.toString());
      }
      finished.keySet().removeAll(partitions);
      unclaimed.removeAll(partitions);
      if (running != null && partitions.contains(running.partition())) {
        handOver(false);
      }
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
      owned = Set.of();
      finished.clear();
      unclaimed.clear();
      abandon();
    }
  }
}
