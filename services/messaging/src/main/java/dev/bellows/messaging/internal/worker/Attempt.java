package dev.bellows.messaging.internal.worker;

import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.ProgressEvent;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;

/** One worker's go at one job: what the job's thread may know of the loop that runs it. */
public final class Attempt {
  private final Bus bus;
  private final String job;
  private final String worker;
  private final int number;
  private final Orders orders;
  private final long started = System.nanoTime();
  private final AtomicLong events = new AtomicLong();
  private volatile boolean abandoned;
  private volatile boolean handingOver;
  private volatile boolean progressed;

  Attempt(Bus bus, String job, String worker, int number, Orders orders) {
    this.bus = bus;
    this.job = job;
    this.worker = worker;
    this.number = number;
    this.orders = orders;
  }

  public String job() {
    return job;
  }

  public String worker() {
    return worker;
  }

  /** Returns how often the job has been taken up from this topic, this time included. */
  public int number() {
    return number;
  }

  /** Returns the time since the worker took up the job. */
  public Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - started);
  }

  /**
   * Returns whether to stop work: the job was given {@code action} or more, or has been abandoned.
   */
  public boolean shouldStop(ControlAction action) {
    return abandoned() || orders.has(action);
  }

  /**
   * To be called before a result is published.
   *
   * @throws CancellationException if the job was cancelled, or is no longer this worker's
   */
  public void requireActive() {
    if (shouldStop(ControlAction.CANCEL)) {
      throw new CancellationException("the job was cancelled");
    }
  }

  /** Completes {@code event} with who sends it and when, and sends it without waiting. */
  public void report(ProgressEvent.Builder event) throws IOException {
    event
        .setJob(job)
        .setWorker(worker)
        .setAttempt(number)
        .setSequence(events.getAndIncrement())
        .setTimestamp(System.currentTimeMillis());
    // The next event makes up for a lost one.
    var unused = bus.send(Topic.PROGRESS, null, job, event.build());
  }

  /** Notes that a successor would start further on, so that earlier deaths no longer count. */
  public void madeProgress() {
    progressed = true;
  }

  boolean hasProgressed() {
    return progressed;
  }

  /** Returns whether the worker is giving up the job in good order, and waits for a checkpoint. */
  public boolean isHandingOver() {
    return handingOver;
  }

  void handOver() {
    handingOver = true;
    abandoned = true;
  }

  void abandon() {
    handingOver = false;
    abandoned = true;
  }

  boolean abandoned() {
    return abandoned || orders.isSettled();
  }
}
