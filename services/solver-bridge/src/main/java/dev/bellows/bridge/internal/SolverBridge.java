package dev.bellows.bridge.internal;

import dev.bellows.messaging.internal.job.Retention;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.JobLoop;
import dev.bellows.messaging.internal.worker.PeriodicTask;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.schemas.KernelSolution;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns kernels into solutions. One loop solves {@code kernels} and another lifts {@code
 * kernel-solutions}, so that an outside answer never waits for a solver.
 */
public final class SolverBridge implements Worker {
  private static final Duration REVIEW_INTERVAL = Duration.ofMillis(250);
  private static final Duration FIRST_SWEEP = Duration.ofMinutes(5);
  private static final Duration SWEEP_INTERVAL = Duration.ofHours(1);

  private final SolutionLedger ledger;
  private final List<Worker> loops = new ArrayList<>();

  private SolverBridge(SolutionLedger ledger) {
    this.ledger = ledger;
  }

  /** Starts a bridge on which jobs can name {@code solvers}. */
  public static Worker start(Bus bus, ExternalSolvers solvers) throws IOException {
    bus.announce(Topic.KERNEL_SOLUTIONS);
    SolutionLedger ledger = new SolutionLedger(bus);
    SolverBridge bridge = new SolverBridge(ledger);
    try {
      bridge.loops.add(
          JobLoop.start(bus, Topic.KERNELS, "bridge", new KernelHandler(bus, solvers, ledger)));
      JobLoop<KernelSolution> answers =
          JobLoop.start(bus, Topic.KERNEL_SOLUTIONS, "bridge", new AnswerHandler(bus, ledger));
      bridge.loops.add(answers);
      bridge.startPeriodicTasks(bus, answers);
      return bridge;
    } catch (IOException | RuntimeException e) {
      bridge.close();
      throw e;
    }
  }

  /** The partitions of {@code answers}, which seldom move, say which bridge does which task. */
  private void startPeriodicTasks(Bus bus, JobLoop<KernelSolution> answers) throws IOException {
    int partitions = bus.partitions(Topic.KERNEL_SOLUTIONS).size();
    ExternalJobTimer room =
        new ExternalJobTimer(
            bus, ledger, job -> answers.owns(Math.floorMod(job.hashCode(), partitions)));
    loops.add(
        new PeriodicTask(
            "time the jobs of outside solvers",
            Duration.ZERO,
            REVIEW_INTERVAL,
            room::review,
            room::close));
    PeriodicTask.Task sweep =
        () -> {
          if (answers.owns(0)) {
            Retention.expired(bus);
          }
        };
    loops.add(new PeriodicTask("delete old jobs", FIRST_SWEEP, SWEEP_INTERVAL, sweep, () -> {}));
  }

  @Override
  public void requireAlive() throws IOException {
    for (Worker loop : loops) {
      loop.requireAlive();
    }
  }

  @Override
  public void close() {
    loops.forEach(Worker::close);
    ledger.close();
  }
}
