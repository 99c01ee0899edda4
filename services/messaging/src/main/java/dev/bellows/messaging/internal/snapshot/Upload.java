package dev.bellows.messaging.internal.snapshot;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;

/** A snapshot on its way to Kafka, on a thread of its own so that the cycles need not wait. */
final class Upload {
  /**
   * An upload that is broken off leaves chunks that no record names, until they count as orphans.
   */
  private static final long GRACE_MILLIS = 2_000;

  private final FutureTask<Boolean> task;
  private final Thread thread;

  Upload(Callable<Boolean> publish) {
    task = new FutureTask<>(publish);
    thread = new Thread(task, Thread.currentThread().getName() + "-snapshot");
    thread.setDaemon(true);
    thread.start();
  }

  boolean isDone() {
    return task.isDone();
  }

  /** Waits for the end, and returns or throws what publishing did. */
  boolean await() throws IOException {
    try {
      return task.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while publishing a snapshot");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException cause) {
        throw cause;
      }
      if (e.getCause() instanceof RuntimeException cause) {
        throw cause;
      }
      if (e.getCause() instanceof Error cause) {
        throw cause;
      }
      throw new IOException(e);
    }
  }

  /**
   * Breaks off unless it ends in a moment, and returns only when the thread has let go of the
   * ledger.
   */
  void abort() {
    boolean interrupted = false;
    while (thread.isAlive()) {
      try {
        thread.join(GRACE_MILLIS);
        thread.interrupt();
      } catch (InterruptedException e) {
        thread.interrupt();
        interrupted = true;
      }
    }
    if (interrupted) {
      Thread.currentThread().interrupt();
    }
  }
}
