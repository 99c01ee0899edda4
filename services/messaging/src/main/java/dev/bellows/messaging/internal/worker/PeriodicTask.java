package dev.bellows.messaging.internal.worker;

import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A task that a thread of its own repeats, whether or not it worked the last time. A failure is
 * logged once, and so is its end.
 */
public final class PeriodicTask implements Worker {
  private static final Logger LOG = LoggerFactory.getLogger(PeriodicTask.class);
  private static final long CLOSE_MILLIS = 2_000;

  private final CountDownLatch closed = new CountDownLatch(1);
  private final Thread thread;
  private volatile @Nullable Throwable failure;

  public interface Task {
    void run() throws IOException;
  }

  /**
   * Runs {@code task} after {@code delay} and then after each {@code pause}, and {@code cleanUp}
   * last.
   */
  public PeriodicTask(String name, Duration delay, Duration pause, Task task, Runnable cleanUp) {
    thread = new Thread(() -> repeat(delay, pause, task, cleanUp), name);
    thread.setDaemon(true);
    thread.start();
  }

  private void repeat(Duration delay, Duration pause, Task task, Runnable cleanUp) {
    boolean failing = false;
    try {
      for (Duration wait = delay;
          !closed.await(wait.toMillis(), TimeUnit.MILLISECONDS);
          wait = pause) {
        try {
          task.run();
          if (failing) {
            LOG.info("Able to {} again", thread.getName());
          }
          failing = false;
        } catch (IOException | RuntimeException | OutOfMemoryError e) {
          // A job that fills the heap fails alone, whichever thread was the first to notice.
          if (!failing && closed.getCount() > 0) {
            LOG.warn("Cannot {}: {}", thread.getName(), e.toString());
          }
          failing = true;
        }
      }
    } catch (InterruptedException | Error e) {
      failure = closed.getCount() > 0 ? e : null;
    } finally {
      // A Kafka client cannot be closed by an interrupted thread.
      synchronized (this) {
        Thread.interrupted();
      }
      cleanUp.run();
    }
  }

  @Override
  public void requireAlive() throws IOException {
    Throwable cause = failure;
    if (cause != null) {
      throw new IOException("the task to " + thread.getName() + " has stopped: " + cause, cause);
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      closed.countDown();
      thread.interrupt();
    }
    try {
      thread.join(CLOSE_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
