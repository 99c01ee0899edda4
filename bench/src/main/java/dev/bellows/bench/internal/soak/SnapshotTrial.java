package dev.bellows.bench.internal.soak;

import dev.bellows.bench.internal.generate.Model;
import dev.bellows.core.Graph;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.internal.worker.Worker;
import dev.bellows.reducer.internal.ReducerWorker;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.KernelRecord;
import dev.bellows.schemas.ReductionState;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;

/**
 * Times the same cycles with and without the pipeline, its snapshots and its provisional sets. Both
 * run in this process, in turns, so that they share the compiled code and any drift in the
 * machine's speed.
 */
final class SnapshotTrial implements Trial {
  private static final int VERTICES = 100_000;
  private static final long EDGES = 1_000_000;

  /** What a job with the default time limit may spend on reducing. */
  private static final Duration RUN = Duration.ofSeconds(30);

  private static final int PAIRS = 4;
  private static final double TARGET_PERCENT = 5;
  private static final Duration TARGET_FIRST_SET = Duration.ofSeconds(2);

  @Override
  public boolean run(ResultChecker checker, long seed, Figures figures) throws IOException {
    Graph graph = Model.GEOMETRIC.draw(VERTICES, EDGES, Model.USUAL_WEIGHTS, seed);
    ByteArrayOutputStream metis = new ByteArrayOutputStream();
    GraphFiles.writeMetis(graph, metis);
    JobSettings.Builder settings =
        JobSettings.newBuilder()
            .setTimeLimitMillis(RUN.toMillis())
            .setReduceTimeMillis(RUN.toMillis())
            .setSeed(Long.toString(seed))
            .setStopOnStall(false);
    Duration plain = Duration.ZERO;
    Duration piped = Duration.ZERO;
    int snapshots = 0;
    long cycles;
    try (Worker reducer = ReducerWorker.start(checker.bus())) {
      // The warm-up also finds a number of cycles that suits this machine.
      cycles = reduce(checker, graph, settings).getCycles();
      settings
          .setMaxCycles(cycles)
          .setTimeLimitMillis(RUN.multipliedBy(10).toMillis())
          .setReduceTimeMillis(RUN.multipliedBy(10).toMillis());
      ReducerOptions options =
          ReducerOptions.defaults().withSeed(seed).withStopOnStall(false).withMaxCycles(cycles);
      for (int pair = 0; pair < PAIRS; pair++) {
        ReductionState with = pair % 2 == 0 ? reduce(checker, graph, settings) : null;
        long started = System.nanoTime();
        // A worker's time includes fetching the graph, as that of `reduce` includes reading it.
        Graph read =
            GraphFiles.read(new ByteArrayInputStream(metis.toByteArray()), "graph", warning -> {})
                .graph();
        Reduction without = Reducer.reduce(read, options);
        plain = plain.plus(Trial.since(started));
        with = with == null ? reduce(checker, graph, settings) : with;
        if (with.getCycles() != without.cycles() || with.getOffset() != without.kernel().offset()) {
          throw new IOException("the pipeline and the plain reducer have not done the same work");
        }
        piped = piped.plusMillis(with.getElapsedMillis());
        snapshots += with.getSnapshots();
        reducer.requireAlive();
      }
    }
    double percent = 100 * (1 - Trial.seconds(plain) / Trial.seconds(piped));
    Duration firstSet = Duration.ZERO;
    for (KernelRecord kernel : checker.kernels()) {
      long takenUp = kernel.getTimestamp() - kernel.getReduction().getElapsedMillis();
      firstSet =
          Collections.max(
              List.of(firstSet, Duration.ofMillis(checker.firstSetAt(kernel.getJob()) - takenUp)));
    }
    figures
        .put("first_set_seconds", firstSet)
        .put("runs", PAIRS)
        .put("cycles", cycles)
        .put("snapshots", snapshots)
        .put("plain_seconds", plain)
        .put("seconds", piped)
        .put("cost_percent", percent)
        .line(
            "snapshots: %d runs of %d cycles took %.1f s plain, and %.1f s with %d snapshots, which is %.1f%% fewer cycles a second; the slowest first set came after %.2f s",
            PAIRS,
            cycles,
            Trial.seconds(plain),
            Trial.seconds(piped),
            snapshots,
            percent,
            Trial.seconds(firstSet));
    return firstSet.compareTo(TARGET_FIRST_SET) <= 0
        && snapshots >= PAIRS
        && percent < TARGET_PERCENT;
  }

  private static ReductionState reduce(
      ResultChecker checker, Graph graph, JobSettings.Builder settings) throws IOException {
    return checker.awaitKernel(checker.submit(graph, settings.build())).getReduction();
  }
}
