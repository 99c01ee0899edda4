package dev.bellows.messaging.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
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
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.CommitFailedException;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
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

  /**
   * Committed with the offset of a job that has been taken up, so that a successor can count on.
   */
  private static final Pattern ATTEMPT_NOTE = Pattern.compile("attempt=(\\d{1,9})");

  private final Bus bus;
  private final String worker;
  private final JobHandler<T> handler;
  private final JobRunner<T> runner;
  private final Orders orders;
  private final KafkaConsumer<String, byte[]> consumer;
  private final ExecutorService jobThread;
  private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
  private volatile boolean closing;
  private @Nullable Running running;
  private long resumeAt = System.nanoTime();

  private record Running(
      TopicPartition partition, long offset, Attempt attempt, Future<Boolean> dealtWith) {}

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
                CooperativeStickyAssignor.class.getName()));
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

  private void run() {
    try (orders;
        handler) {
      try {
        while (!closing) {
          stepOrWait();
        }
      } finally {
        abandon(true);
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
    } catch (UnavailableException
        | RetriableException
        | RebalanceInProgressException
        | CommitFailedException e) {
      LOG.warn("Worker {} will try again: {}", worker, e.getMessage());
      resumeAt = System.nanoTime() + RETRY_DELAY.toNanos();
    }
  }

  private void step() throws IOException, InterruptedException, ExecutionException {
    boolean free = running == null && System.nanoTime() - resumeAt >= 0;
    if (free) {
      consumer.resume(consumer.assignment());
    } else {
      consumer.pause(consumer.assignment());
    }
    for (ConsumerRecord<String, byte[]> record :
        consumer.poll(running == null ? TICK : Duration.ZERO)) {
      TopicPartition partition = new TopicPartition(record.topic(), record.partition());
      // Only a commit moves on: whatever else happens, the record is offered again.
      consumer.seek(partition, record.offset());
      if (running == null) {
        takeUp(partition, record);
      }
    }
    Running job = running;
    if (job != null) {
      try {
        settle(job, job.dealtWith().get(TICK.toMillis(), TimeUnit.MILLISECONDS));
      } catch (TimeoutException stillRunning) {
        orders.poll();
      }
    }
  }

  private void takeUp(TopicPartition partition, ConsumerRecord<String, byte[]> record)
      throws IOException {
    orders.catchUp();
    int number = 1;
    OffsetAndMetadata committed = consumer.committed(Set.of(partition)).get(partition);
    if (committed != null && committed.offset() == record.offset()) {
      Matcher note = ATTEMPT_NOTE.matcher(committed.metadata());
      number += note.matches() ? Integer.parseInt(note.group(1)) : 0;
    }
    consumer.commitSync(
        Map.of(partition, new OffsetAndMetadata(record.offset(), "attempt=" + number)));
    Attempt attempt =
        new Attempt(bus, Objects.requireNonNullElse(record.key(), ""), worker, number, orders);
    running =
        new Running(
            partition,
            record.offset(),
            attempt,
            jobThread.submit(() -> runner.run(record, attempt)));
  }

  /** If the commit fails the job stays the running one, so that the next step commits it again. */
  private void settle(Running job, boolean dealtWith) {
    if (dealtWith) {
      commit(job, Duration.ofSeconds(10));
      consumer.seek(job.partition(), job.offset() + 1);
    } else {
      resumeAt = System.nanoTime() + RETRY_DELAY.toNanos();
    }
    running = null;
  }

  private void commit(Running job, Duration timeout) {
    consumer.commitSync(Map.of(job.partition(), new OffsetAndMetadata(job.offset() + 1)), timeout);
  }

  /** Leaves the running job to another worker, unless it turns out to be finished. */
  private void abandon(boolean mayCommit) {
    Running job = running;
    if (job == null) {
      return;
    }
    running = null;
    job.attempt().abandon();
    try {
      if (job.dealtWith().get(ABANDON_GRACE.toMillis(), TimeUnit.MILLISECONDS) && mayCommit) {
        commit(job, ABANDON_GRACE);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | TimeoutException | KafkaException e) {
      LOG.warn("Job {} is left to the next worker: {}", job.attempt().job(), e.toString());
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
      // New partitions arrive unpaused.
      if (running != null) {
        consumer.pause(partitions);
      }
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
      if (running != null && partitions.contains(running.partition())) {
        abandon(true);
      }
    }

    @Override
    public void onPartitionsLost(Collection<TopicPartition> partitions) {
      abandon(false);
    }
  }
}
