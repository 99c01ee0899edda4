package dev.bellows.bridge.internal;

import dev.bellows.messaging.internal.job.Indexer;
import dev.bellows.messaging.internal.job.Retention;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.setup.Role;
import dev.bellows.messaging.internal.setup.SetupCheck;
import dev.bellows.messaging.internal.wire.Topic;
import dev.bellows.messaging.internal.worker.JobLoop;
import dev.bellows.messaging.internal.worker.PeriodicTask;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.messaging.internal.worker.Workers;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Turns kernels into solutions. One loop solves {@code kernels} and another lifts {@code
 * kernel-solutions}, so that an outside answer never waits for a solver.
 */
public final class SolverBridge {
  private static final Duration REVIEW_INTERVAL = Duration.ofMillis(250);
  private static final Duration HELP_INTERVAL = Duration.ofMillis(150);
  private static final Duration FIRST_SWEEP = Duration.ofMinutes(5);
  private static final Duration SWEEP_INTERVAL = Duration.ofHours(1);

  private SolverBridge() {}

  /** Starts a bridge on which jobs can name {@code solvers}, and which deletes no job. */
  public static Worker start(Bus bus, ExternalSolvers solvers) throws IOException {
    return start(bus, solvers, null);
  }

  /**
   * Starts a bridge that deletes jobs once they have been ended for {@code retention}, unless that
   * is null.
   */
  public static Worker start(Bus bus, ExternalSolvers solvers, @Nullable Duration retention)
      throws IOException {
    SetupCheck.require(bus, Role.BRIDGE);
    return Workers.start(
        parts -> {
          KernelHandler handler = new KernelHandler(bus, solvers);
          parts.add(JobLoop.start(bus, Topic.KERNELS, Role.BRIDGE, handler));
          Helper helper = new Helper(bus, handler::isSolving);
          parts.add(
              new PeriodicTask(
                  "help with jobs that are spread",
                  Duration.ZERO,
                  HELP_INTERVAL,
                  helper::look,
                  helper::close));
          parts.add(
              JobLoop.start(bus, Topic.KERNEL_SOLUTIONS, Role.BRIDGE, new AnswerHandler(bus)));
          ExternalJobTimer timer = new ExternalJobTimer(bus);
          parts.add(
              new PeriodicTask(
                  "time the jobs of outside solvers",
                  Duration.ZERO,
                  REVIEW_INTERVAL,
                  timer::review,
                  timer::close));
          parts.add(Indexer.start(bus));
          PeriodicTask.Task sweep =
              () -> {
                if (timer.leads()) {
                  Retention.sweep(bus, retention);
                }
              };
          parts.add(
              new PeriodicTask(
                  "delete what is old",
                  within(FIRST_SWEEP, retention),
                  within(SWEEP_INTERVAL, retention),
                  sweep,
                  () -> {}));
        });
  }

  /** A short retention is looked after as often. */
  private static Duration within(Duration usual, @Nullable Duration retention) {
    return retention == null ? usual : Collections.min(List.of(usual, retention.plusSeconds(1)));
  }
}
