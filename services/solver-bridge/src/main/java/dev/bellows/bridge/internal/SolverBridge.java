package dev.bellows.bridge.internal;

import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.messaging.internal.Attempt;
import dev.bellows.messaging.internal.Bus;
import dev.bellows.messaging.internal.JobHandler;
import dev.bellows.messaging.internal.JobLoop;
import dev.bellows.messaging.internal.Kernels;
import dev.bellows.messaging.internal.Seeds;
import dev.bellows.messaging.internal.Topic;
import dev.bellows.schemas.ControlAction;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.solvers.Solution;
import dev.bellows.solvers.Solver;
import dev.bellows.solvers.SolverOptions;
import dev.bellows.solvers.Solvers;
import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;
import java.util.Objects;

/**
 * Solves each record of {@code kernels}, lifts and checks the set, and writes it to {@code
 * solutions}.
 */
public final class SolverBridge implements JobHandler<KernelRecord> {
  private final Bus bus;
  private final SolutionLedger ledger;

  private SolverBridge(Bus bus) throws IOException {
    this.bus = bus;
    ledger = new SolutionLedger(bus);
  }

  /** Starts a worker, which runs one job at a time until it is closed. */
  public static JobLoop<KernelRecord> start(Bus bus) throws IOException {
    return JobLoop.start(bus, Topic.KERNELS, "bridge", new SolverBridge(bus));
  }

  @Override
  public void handle(KernelRecord record, Attempt attempt) throws IOException {
    JobSettings settings = record.getSubmission().getSettings();
    Solver solver =
        settings.getSolver() == null ? Solvers.byDefault() : Solvers.named(settings.getSolver());
    Kernel kernel;
    Solution solution;
    try (SolvingReporter reporter = new SolvingReporter(record, attempt)) {
      kernel = Kernels.read(bus, record);
      solution =
          solver.solve(
              kernel.graph(),
              options(settings, reporter.elapsedMillis()),
              reporter::improved,
              () -> attempt.shouldStop(ControlAction.STOP));
    }
    attempt.requireActive();

    Graph original = kernel.original();
    // Lifting checks independence and weight against the original graph.
    BitSet set = kernel.lift(solution.vertices());
    long weight = original.weightOf(set);
    // Capped before it is added, since the bound of a kernel alone can be loose enough to overflow.
    long upperBound =
        kernel.offset() + Math.min(solution.upperBound(), original.totalWeight() - kernel.offset());
    if (weight > upperBound) {
      throw new IllegalStateException(
          "a set of weight " + weight + " disproves the solver's bound of " + upperBound);
    }
    ledger.publish(
        SolutionRecord.newBuilder()
            .setJob(record.getJob())
            .setName(record.getSubmission().getName())
            .setVertices(original.vertexCount())
            .setEdges(original.edgeCount())
            .setWeight(weight)
            .setUpperBound(upperBound)
            .setOptimal(weight == upperBound)
            .setComplete(true)
            .setSolver(solver.name())
            .setKernel(record.getKernel())
            .setReduction(record.getReduction())
            .setElapsedMillis(SolvingReporter.elapsedMillis(record, attempt))
            .setWorker(attempt.worker()),
        set);
  }

  private static SolverOptions options(JobSettings settings, long usedMillis) {
    long left = settings.getTimeLimitMillis() - usedMillis;
    long millis = Math.min(left, Objects.requireNonNullElse(settings.getSolveTimeMillis(), left));
    SolverOptions options = SolverOptions.defaults().withTimeLimit(Duration.ofMillis(millis));
    if (settings.getSeed() != null) {
      options = options.withSeed(Seeds.parse(settings.getSeed()));
    }
    return settings.getThreads() == null ? options : options.withThreads(settings.getThreads());
  }

  @Override
  public void close() {
    ledger.close();
  }
}
