package dev.bellows.solvers.internal.search;

import static java.util.concurrent.TimeUnit.NANOSECONDS;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.IntConsumer;

/** Starts the solvers' threads and waits for them. */
public final class Threads {
  /** For tasks that are too short to pay for a thread of their own. */
  private static final Executor POOL =
      Executors.newCachedThreadPool(task -> thread("solver", task));

  private Threads() {}

  /** Returns an executor that gives each task a new thread, which does not keep the JVM alive. */
  public static Executor daemon(String name) {
    return task -> thread(name, task).start();
  }

  /** Runs the tasks of these numbers side by side, the first on the calling thread. */
  public static void each(int count, IntConsumer task) {
    List<Future<?>> others = new ArrayList<>();
    for (int i = 1; i < count; i++) {
      int number = i;
      others.add(CompletableFuture.runAsync(() -> task.accept(number), POOL));
    }
    task.accept(0);
    for (Future<?> other : others) {
      while (!await(other, Duration.ofSeconds(1))) {}
    }
  }

  private static Thread thread(String name, Runnable task) {
    Thread thread = new Thread(task, "bellows-" + name);
    thread.setDaemon(true);
    return thread;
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
