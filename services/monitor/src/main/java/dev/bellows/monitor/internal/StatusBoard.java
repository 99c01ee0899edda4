package dev.bellows.monitor.internal;

import dev.bellows.messaging.internal.job.StatusKeys;
import dev.bellows.schemas.StatusRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** The latest status of every job, and those who wait for changes. Thread-safe. */
final class StatusBoard {

  private final Map<String, StatusRecord> jobs = new HashMap<>();
  private final List<Subscription> subscriptions = new ArrayList<>();
  private boolean closed;

  /** One reader's unread changes. It holds only the latest of each job, however slow the reader. */
  final class Subscription implements AutoCloseable {
    private final Predicate<String> wanted;
    private Map<String, Optional<StatusRecord>> unread = new LinkedHashMap<>();

    private Subscription(Predicate<String> wanted) {
      this.wanted = wanted;
    }

    /** Returns the changes by job, empty for a removal. Waits up to {@code wait} for the first. */
    Map<String, Optional<StatusRecord>> take(Duration wait) throws InterruptedException {
      long deadline = System.nanoTime() + wait.toNanos();
      synchronized (StatusBoard.this) {
        while (unread.isEmpty() && !closed && deadline - System.nanoTime() > 0) {
          TimeUnit.NANOSECONDS.timedWait(StatusBoard.this, deadline - System.nanoTime());
        }
        Map<String, Optional<StatusRecord>> taken = unread;
        unread = new LinkedHashMap<>();
        return taken;
      }
    }

    private void offer(String job, Optional<StatusRecord> status) {
      if (wanted.test(job)) {
        unread.put(job, status);
      }
    }

    @Override
    public void close() {
      synchronized (StatusBoard.this) {
        subscriptions.remove(this);
      }
    }
  }

  synchronized void put(StatusRecord status) {
    if (!status.equals(jobs.put(status.getJob(), status))) {
      announce(status.getJob(), Optional.of(status));
    }
  }

  synchronized void remove(String job) {
    if (jobs.remove(job) != null) {
      announce(job, Optional.empty());
    }
  }

  private synchronized void announce(String job, Optional<StatusRecord> status) {
    subscriptions.forEach(subscription -> subscription.offer(job, status));
    notifyAll();
  }

  synchronized Optional<StatusRecord> get(String job) {
    return Optional.ofNullable(jobs.get(job));
  }

  /** Returns all jobs, the oldest first. */
  synchronized List<StatusRecord> all() {
    return jobs.values().stream().sorted(StatusKeys.OLDEST_FIRST).toList();
  }

  /** Returns a subscription whose first changes are the present jobs. */
  synchronized Subscription subscribe(Predicate<String> wanted) {
    Subscription subscription = new Subscription(wanted);
    all().forEach(status -> subscription.offer(status.getJob(), Optional.of(status)));
    subscriptions.add(subscription);
    return subscription;
  }

  synchronized boolean isClosed() {
    return closed;
  }

  /** Wakes all readers, since no more changes will come. */
  synchronized void close() {
    closed = true;
    notifyAll();
  }
}
