package dev.bellows.core.internal.engine;

import dev.bellows.core.internal.graph.WorkGraph;
import dev.bellows.core.internal.graph.WorkGraphs;
import dev.bellows.core.internal.rules.RuleContext;
import dev.bellows.core.internal.settings.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/**
 * The further threads, each with its own copy of the graph. Copies are kept equal to the original
 * by replaying the same scripts in the same order.
 */
final class Replicas implements AutoCloseable {
  /** A generous estimate of a replica's size, with its queues and scratch arrays. */
  private static final int BYTES_PER_VERTEX = 200;

  private static final int BYTES_PER_EDGE = 12;

  /** Threads wait for each other after a part of a batch, so it must not be too short. */
  private static final long STRIDE_PER_THREAD = 10_000_000;

  private final RuleContext original;
  private final Settings settings;
  private final ExecutorService threads = Executors.newCachedThreadPool(Replicas::daemon);
  private final List<LocalCycle> cycles = new ArrayList<>();
  private final List<Script> missed = new ArrayList<>();
  private final Tally tally = new Tally();
  private int threadCount = 1;
  private long work;
  private long workPerSpot = STRIDE_PER_THREAD;

  Replicas(RuleContext original, Settings settings) {
    this.settings = settings;
    this.original = original;
  }

  void useThreads(int count) {
    if (count != threadCount) {
      threadCount = count;
      invalidate();
    }
  }

  /** Drops the copies, because the original changed in a way that no script tells. */
  void invalidate() {
    cycles.clear();
    missed.clear();
  }

  /** Notes a script that the original has kept. */
  void follow(Script script) {
    if (!cycles.isEmpty()) {
      missed.add(script.copy());
    }
  }

  /**
   * Works through the next part of the batch; the calling thread uses {@code own}.
   *
   * @param stride as for {@link Strategy#cycle}
   */
  void run(Batch batch, LocalCycle own, long stride, BooleanSupplier pulse) {
    WorkGraph graph = original.graph();
    long before = graph.work() + work;
    if (threadCount == 1) {
      do {
        batch.nextPart(stride == Strategy.WHOLE_ROUND ? batch.size : 1);
        batch.work(own, pulse);
      } while (!batch.isDone() && graph.work() + work - before < stride);
    } else {
      long perThread = Math.max(batch.share, STRIDE_PER_THREAD / workPerSpot);
      int spots =
          batch.nextPart(stride == Strategy.WHOLE_ROUND ? batch.size : threadCount * perThread);
      runSideBySide(batch, own, pulse);
      workPerSpot = 1 + (workPerSpot + (graph.work() + work - before) / Math.max(1, spots)) / 2;
    }
  }

  private void runSideBySide(Batch batch, LocalCycle own, BooleanSupplier pulse) {
    if (cycles.isEmpty()) {
      replicate(own.runner().price());
    }
    List<CompletableFuture<Long>> running = new ArrayList<>();
    for (LocalCycle cycle : cycles) {
      running.add(CompletableFuture.supplyAsync(() -> catchUpAndWork(cycle, batch), threads));
    }
    batch.work(own, pulse);
    try {
      for (CompletableFuture<Long> replica : running) {
        work += replica.join();
      }
    } catch (CompletionException e) {
      // Callers must be able to catch an OutOfMemoryError as what it is.
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e;
    }
    missed.clear();
    cycles.forEach(cycle -> cycle.runner().tally().moveTo(tally));
  }

  /** Returns the work of the attempts alone, since one thread would have no catching up to do. */
  private long catchUpAndWork(LocalCycle cycle, Batch batch) {
    missed.forEach(cycle::replay);
    WorkGraph graph = cycle.runner().graph();
    WorkGraphs.discardSteps(graph);
    long before = graph.work();
    batch.work(cycle, original::stopped);
    return graph.work() - before;
  }

  /** The result does not depend on the number of threads, so a tight heap may have fewer. */
  private void replicate(long price) {
    WorkGraph graph = original.graph();
    long each = (long) BYTES_PER_VERTEX * graph.capacity() + BYTES_PER_EDGE * graph.edgeCount();
    long affordable = Runtime.getRuntime().maxMemory() / 4 / each;
    long count = Math.min(threadCount - 1, affordable);
    while (cycles.size() < count && !original.stopped()) {
      RuleRunner runner =
          new RuleRunner(
              WorkGraphs.replicate(graph), settings, original.meanWeight(), original::stopped);

      runner.setPrice(price);
      cycles.add(new LocalCycle(runner));
    }
  }

  /** What the further threads have counted up to the end of the last batch. */
  Tally tally() {
    return tally;
  }

  /** The work of the further threads, in billionths of a unit. */
  long work() {
    return work;
  }

  @Override
  public void close() {
    threads.shutdown();
  }

  private static Thread daemon(Runnable task) {
    Thread thread = new Thread(task, "bellows-cycles");
    thread.setDaemon(true);
    return thread;
  }
}
