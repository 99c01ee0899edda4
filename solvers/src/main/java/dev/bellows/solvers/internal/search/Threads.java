package dev.bellows.solvers.internal.search;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;

/** Starts the solvers' threads and waits for them. */
public final class Threads {
  private Threads() {}

  /** Returns an executor that gives each task a new thread, which does not keep the JVM alive. */
  public static Executor daemon(String name) {
    return task -> {
      Thread thread = new Thread(task, "bellows-" + name);
      thread.setDaemon(true);
      thread.start();
    };
  }

  /**
   * Waits at most that long, and returns whether the task is done. What it threw is thrown here as
   * it is, so that running out of memory is still known for that. An interrupt stays set.
   */
  public static boolean await(Future<?> task, Duration most) {
    boolean interrupted = Thread.interrupted();
    try {
      task.get(most.toNanos(), NANOSECONDS);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (InterruptedException e) {
      interrupted = true;
      return false;
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e.getCause());
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
