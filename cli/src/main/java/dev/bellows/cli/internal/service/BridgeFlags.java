package dev.bellows.cli.internal.service;

import dev.bellows.bridge.internal.SolverBridge;
import dev.bellows.cli.internal.cluster.Settings;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.flags.SolverConfigFlag;
import dev.bellows.messaging.internal.kafka.Bus;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.solvers.ExternalSolvers;
import java.io.IOException;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The flags of the bridge, and its start. */
final class BridgeFlags {
  @Mixin private SolverConfigFlag solverConfig;

  @Option(
      names = "--job-retention",
      paramLabel = "T",
      description =
          "Delete a job with its results once it has been ended this long, as in 7d (default: never).")
  private @Nullable Duration retention;

  private ExternalSolvers solvers = ExternalSolvers.none();

  /** Returns the solvers that {@link #prepare} has found. */
  ExternalSolvers solvers() {
    return solvers;
  }

  /** Refuses bad flags, and returns how to start a bridge on a bus. */
  Function<Bus, Service.Step<Worker>> prepare(Settings settings) throws IOException {
    if (retention != null && retention.isZero()) {
      throw new UsageException("job-retention must be above 0; leave it out to keep jobs");
    }
    solvers = solverConfig.load(settings.file());
    return bus -> () -> SolverBridge.start(bus, solvers, retention);
  }
}
