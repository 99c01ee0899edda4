package dev.bellows.bridge.internal;

import dev.bellows.messaging.internal.Bus;
import dev.bellows.messaging.internal.JobLoop;
import dev.bellows.messaging.internal.Topic;
import dev.bellows.messaging.internal.Worker;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Turns kernels into solutions. One loop solves {@code kernels} and another lifts {@code
 * kernel-solutions}, so that an outside answer never waits for a solver.
 */
public final class SolverBridge implements Worker {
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
      bridge.loops.add(
          JobLoop.start(bus, Topic.KERNEL_SOLUTIONS, "bridge", new AnswerHandler(bus, ledger)));
      return bridge;
    } catch (IOException | RuntimeException e) {
      bridge.close();
      throw e;
    }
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
