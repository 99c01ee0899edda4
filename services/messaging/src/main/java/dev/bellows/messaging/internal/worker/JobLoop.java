package dev.bellows.messaging.internal.worker;

import dev.bellows.messaging.internal.index.KeyedLog;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.kafka.LogEpochs;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.setup.SetupCheck;
import dev.bellows.messaging.internal.wire.MisconfiguredException;
import dev.bellows.messaging.internal.wire.Topic;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.avro.specific.SpecificRecord;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Works off a queue, one record at a time.
 *
 * <p>A job runs on a thread of its own, while the loop's thread renews its lease and follows its
 * orders. A record is done only after its result or dead letter is acknowledged, so a job may run
 * twice but is never lost.
 */
public final class JobLoop<T extends SpecificRecord> implements Worker {
  private static final Logger LOG = LoggerFactory.getLogger(JobLoop.class);
  private static final Duration TICK = Duration.ofMillis(100);
  private static final Duration FIRST_RETRY = Duration.ofSeconds(1);
  private static final Duration LAST_RETRY = Duration.ofSeconds(8);
  private static final Duration COMMIT_INTERVAL = Duration.ofMillis(250);
  private static final Duration GAUGE_INTERVAL = Duration.ofSeconds(2);
  private static final Duration EPOCH_INTERVAL = Duration.ofSeconds(5);
  private static final String DEFAULT_LEASE_MILLIS = "10000";
  private static final Duration LEAVING_GRACE = Duration.ofSeconds(3);

  /** Time for a worker that is shut down to publish what it has. */
  private static final Duration HANDOVER_GRACE = Duration.ofSeconds(15);

  private final Bus bus;
  private final Topic<T> topic;
  private final Role role;
  private final String worker;
  private final JobHandler<T> handler;
  private final JobRunner<T> runner;
  private final KeyedLog log;
  private final GroupOffsets group;
  private final WorkQueue queue;
  private final Workers tasks;
  private final ExecutorService jobThread;
  private final CompletableFuture<@Nullable Void> ended = new CompletableFuture<>();
  private volatile boolean closing;
  private volatile @Nullable String fault;
  private final AtomicBoolean epochsChanged = new AtomicBoolean();

  /** For the task that watches them. Null while they cannot be had. */
  private @Nullable LogEpochs epochs;

  private Consumer<String, byte[]> metered;
  private @Nullable Running running;
  private boolean justFinished;
  private Duration retryDelay = FIRST_RETRY;
  private long resumeAt = System.nanoTime();
  private long revalidateAt = System.nanoTime();

  private record Running(
      WorkQueue.Taken taken, Orders orders, Attempt attempt, Future<Boolean> dealtWith) {}

  private JobLoop(Bus bus, Topic<T> topic, Role role, JobHandler<T> handler) throws IOException {
    this.bus = bus;
    this.topic = topic;
    this.role = role;
    this.handler = handler;
    worker = role.label() + "-" + UUID.randomUUID().toString().substring(0, 8);
    group = new GroupOffsets(bus, topic);
    group.sync();
    epochs = new LogEpochs(bus, role.reads());
    String leaseMillis =
        bus.connection()
            .clientProperties()
            .getOrDefault("session.timeout.ms", DEFAULT_LEASE_MILLIS);
    log = new KeyedLog(bus, Orders.topics(topic));
    runner = new JobRunner<>(bus, log, topic, handler);
    try {
      queue =
          new WorkQueue(bus, topic, worker, Duration.ofMillis(Long.parseLong(leaseMillis.strip())));
    } catch (IOException | RuntimeException e) {
      log.close();
      throw e;
    }
    metered = queue.consumer();
    bus.clientMeters().add(metered);
    tasks =
        Workers.start(
            all -> {
              all.add(
                  new PeriodicTask(
                      "commit " + bus.group(topic),
                      COMMIT_INTERVAL,
                      COMMIT_INTERVAL,
                      group::sync,
                      () -> {}));
              all.add(
                  new PeriodicTask(
                      "measure " + bus.name(topic),
                      Duration.ZERO,
                      GAUGE_INTERVAL,
                      group::measure,
                      () -> {}));
              all.add(
                  new PeriodicTask(
                      "watch the topics of " + worker,
                      EPOCH_INTERVAL,
                      EPOCH_INTERVAL,
                      this::watchEpochs,
                      () -> {}));
            });
    jobThread = Executors.newSingleThreadExecutor(task -> daemon(task, worker + "-job"));
  }

  /**
   * A loss need not show in what the loop reads, and that must not wait for a broker that is away.
   */
  private void watchEpochs() throws IOException {
    try {
      if (epochs == null || !epochs.refresh()) {
        epochs = new LogEpochs(bus, role.reads());
        epochsChanged.set(true);
      }
    } catch (MisconfiguredException topicIsGone) {
      epochs = null;
      epochsChanged.set(true);
      // Here, since the loop may be waiting for that topic.
      SetupCheck.require(bus, role);
    }
  }

  /** Starts a worker on {@code topic}. The loop owns the handler from now on. */
  public static <T extends SpecificRecord> JobLoop<T> start(
      Bus bus, Topic<T> topic, Role role, JobHandler<T> handler) throws IOException {
    try {
      JobLoop<T> loop = new JobLoop<>(bus, topic, role, handler);
      daemon(loop::run, loop.worker).start();
      return loop;
    } catch (IOException | RuntimeException e) {
      handler.close();
      throw e;
    }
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
    tasks.requireAlive();
  }

  @Override
  public @Nullable String fault() {
    return fault;
  }

  private void run() {
    try (log;
        handler;
        tasks;
        queue) {
      try {
        while (!closing) {
          stepOrWait();
        }
      } finally {
        handOver();
        jobThread.shutdownNow();
        bus.clientMeters().remove(metered);
      }
    } catch (Throwable e) {
      LOG.error("Worker {} has stopped", worker, e);
      ended.completeExceptionally(e);
    }
    ended.complete(null);
  }

  private void stepOrWait() throws InterruptedException, ExecutionException {
    try {
      step();
      group.show(queue);
      if (metered != queue.consumer()) {
        bus.clientMeters().remove(metered);
        metered = queue.consumer();
        bus.clientMeters().add(metered);
      }
    } catch (IOException | KafkaException e) {
      if (!String.valueOf(e.getMessage()).equals(fault)) {
        LOG.warn("Worker {} takes no job until this is mended: {}", worker, e.getMessage());
      }
      fault = String.valueOf(e.getMessage());
      resumeAt = System.nanoTime() + retryDelay.toNanos();
      retryDelay = Collections.min(List.of(retryDelay.multipliedBy(2), LAST_RETRY));
      Thread.sleep(TICK.toMillis());
    }
  }

  private void step() throws IOException, InterruptedException, ExecutionException {
    Running job = running;
    boolean mayRevalidate =
        (job != null || fault == null) && !closing && System.nanoTime() - revalidateAt >= 0;
    if (mayRevalidate && epochsChanged.getAndSet(false)) {
      revalidate();
    } else if (job != null) {
      watch(job);
    } else if (fault == null) {
      takeUp();
    } else if (System.nanoTime() - resumeAt < 0) {
      rest();
    } else {
      SetupCheck.require(bus, role);
      queue.verify();
      queue.idle();
      LOG.info("Worker {} takes jobs again", worker);
      fault = null;
    }
  }

  /** The check also mends a topic that a producer has made anew. */
  private void revalidate() throws IOException {
    try {
      SetupCheck.require(bus, role);
      queue.verify();
      log.catchUp();
    } catch (IOException | KafkaException e) {
      epochsChanged.set(true);
      // Not at once, since a running job's lease must be renewed in between.
      revalidateAt = System.nanoTime() + EPOCH_INTERVAL.toNanos();
      throw e;
    }
  }

  /** Gives up the job that met the fault. Further failures would only put off the next check. */
  private void rest() throws InterruptedException {
    try {
      queue.idle();
    } catch (IOException | KafkaException e) {
      LOG.debug("Worker {} is still at fault: {}", worker, e.getMessage());
      Thread.sleep(FIRST_RETRY.toMillis());
    }
  }

  private void takeUp() throws IOException {
    if (!group.adoptInto(queue)) {
      queue.idle();
      return;
    }
    WorkQueue.Taken taken = queue.take().orElse(null);
    if (taken == null) {
      justFinished = false;
      return;
    }
    Orders orders;
    try {

      // Only in a run of short jobs may an order be missed; it could as well have come too late.
      if (justFinished) {
        log.keepUp(String.valueOf(taken.record().key()), List.of(Topic.CONTROL, Topic.FAILURES));
      } else {
        log.catchUp();
      }
      orders = new Orders(log, topic, taken.record());
      orders.update();
    } catch (IOException | RuntimeException e) {
      queue.release(taken, false);
      throw e;
    }
    if (orders.isSettled()) {
      queue.finish(taken);
      justFinished = true;
      return;
    }
    Attempt attempt = new Attempt(bus, worker, taken.lease().getAttempt(), orders);
    running =
        new Running(
            taken,
            orders,
            attempt,
            jobThread.submit(() -> runner.run(taken.record(), attempt, taken.deaths())));
  }

  private void watch(Running job) throws IOException, InterruptedException, ExecutionException {
    boolean dealtWith = false;
    try {
      dealtWith = job.dealtWith().get(TICK.toMillis(), TimeUnit.MILLISECONDS);
    } catch (TimeoutException stillRunning) {
      // The job is told, and awaited as any other: the next one needs its thread.
      if (!queue.hold(job.taken(), job.attempt().hasProgressed())) {
        job.attempt().abandon();
      }
      log.poll();
      job.orders().update();
      fault = null;
      return;
    } catch (ExecutionException e) {
      letGo(job, false);
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      if (e.getCause() instanceof KafkaException cause) {
        throw cause;
      }
      throw e;
    }
    letGo(job, dealtWith);
    retryDelay = FIRST_RETRY;
  }

  private void letGo(Running job, boolean dealtWith) {
    running = null;
    justFinished = dealtWith;
    if (dealtWith || job.orders().isSettled()) {
      queue.finish(job.taken());
    } else {
      queue.release(job.taken(), job.attempt().hasProgressed());
    }
  }

  /** Leaves the running job to another worker, unless it turns out to be finished. */
  private void handOver() throws InterruptedException {
    Running job = running;
    try {
      if (job != null) {
        job.attempt().handOver();
        long deadline = System.nanoTime() + HANDOVER_GRACE.toNanos();
        while (running != null && System.nanoTime() - deadline < 0) {
          stepOrWait();
        }
        if (running != null) {
          LOG.warn("Job {} has not stopped in good order", job.attempt().job());
          job.attempt().abandon();
          letGo(job, false);
        }
      }
      // On a thread of its own, since a worker that is leaving cannot wait for a broker that is
      // away.
      FutureTask<@Nullable Void> leaving =
          new FutureTask<>(
              () -> {
                queue.leave();
                return null;
              });
      daemon(leaving, worker + "-leaving").start();
      leaving.get(LEAVING_GRACE.toMillis(), TimeUnit.MILLISECONDS);
    } catch (ExecutionException | TimeoutException | KafkaException e) {
      LOG.warn(
          "The last job of worker {} will be taken up again when its lease ends: {}",
          worker,
          e.toString());
    }
  }

  @Override
  public void close() {
    closing = true;
    ended.exceptionally(failure -> null).join();
  }
}
