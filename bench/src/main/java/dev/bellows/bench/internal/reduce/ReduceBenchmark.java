package dev.bellows.bench.internal.reduce;

import dev.bellows.bench.internal.reduce.ReduceRun.Sample;
import dev.bellows.bench.internal.runner.Instance;
import dev.bellows.bench.internal.runner.Reporter;
import dev.bellows.bench.internal.runner.Setting;
import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.ProgressListener;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.StopReason;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.GraphFile;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs every setting and seed on one graph after another, one run at a time. */
public record ReduceBenchmark(
    List<Setting> settings,
    List<Long> seeds,
    Function<Setting, ReducerOptions> options,
    @Nullable PeerKernelizer peer,
    ReduceResults results,
    Reporter reporter,
    BooleanSupplier cancelled) {

  private static final Duration WARM_UP_RUN = Duration.ofSeconds(1);

  /** Reduces the graphs in turn, unmeasured, so that the measured runs meet compiled code. */
  public void warmUp(List<Instance> instances, Duration time) throws IOException {
    long end = System.nanoTime() + time.toNanos();
    for (int turn = 0; !cancelled.getAsBoolean() && System.nanoTime() - end < 0; turn++) {
      Graph graph;
      try {
        graph = instances.get(turn % instances.size()).source().read(w -> {}).graph();
      } catch (BadInputException reportedWhenMeasured) {
        continue;
      }
      // The second term keeps a graph from always meeting the same setting.
      Setting setting =
          settings.get((turn % instances.size() + turn / instances.size()) % settings.size());
      Reducer.reduce(
          graph,
          options.apply(setting).withSeed(turn).withTimeLimit(WARM_UP_RUN),
          progress -> {},
          cancelled);
    }
  }

  public void measure(Instance instance) throws IOException {
    GraphFile file;
    try {
      file = reporter.read(instance.source());
    } catch (BadInputException e) {
      fail(String.valueOf(e.getMessage()));
      return;
    }
    if (!file.graph().isExpanded()) {
      fail(instance.name() + " has rows that are not expanded, so nothing reduces it; use --solve");
      return;
    }
    for (long seed : seeds) {
      Map<Setting, Optional<ReduceRun>> peerRuns = new HashMap<>();
      for (Setting setting : settings) {
        ReduceRun rival = null;
        if (peer != null && !cancelled.getAsBoolean()) {
          Setting beside = peer.settingBeside(setting);
          if (!peerRuns.containsKey(beside)) {
            peerRuns.put(beside, runPeer(peer, instance, file, beside, seed));
          }
          rival = peerRuns.getOrDefault(beside, Optional.empty()).orElse(null);
        }
        if (cancelled.getAsBoolean()) {
          return;
        }
        runBellows(instance, file, setting, seed, rival);
      }
    }
  }

  private Optional<ReduceRun> runPeer(
      PeerKernelizer program, Instance instance, GraphFile file, Setting setting, long seed)
      throws IOException {
    Graph graph = file.graph();
    Sample result;
    try {
      result = program.reduce(graph, setting, seed, cancelled);
    } catch (IOException e) {
      if (!cancelled.getAsBoolean()) {
        fail(
            "%s on %s, seed %s: %s"
                .formatted(setting.name(), instance.name(), seed, e.getMessage()));
      }
      return Optional.empty();
    }
    List<Sample> curve = List.of(sample(Duration.ZERO, graph), result);
    ReduceRun run = new ReduceRun(instance.name(), setting, seed, curve, 0, "finished", null);
    publish(file, run);
    return Optional.of(run);
  }

  private void runBellows(
      Instance instance, GraphFile file, Setting setting, long seed, @Nullable ReduceRun rival)
      throws IOException {
    Graph graph = file.graph();
    ReducerOptions unlimited = options.apply(setting).withSeed(seed);
    ReducerOptions limited = setting.timeLimit().map(unlimited::withTimeLimit).orElse(unlimited);
    List<Sample> curve = new ArrayList<>(List.of(sample(Duration.ZERO, graph)));
    ProgressListener sampler =
        progress -> {
          Sample last = curve.get(curve.size() - 1);
          if (progress.vertices() != last.vertices() || progress.edges() != last.edges()) {
            curve.add(new Sample(progress.elapsed(), progress.vertices(), progress.edges()));
          }
        };
    // No run should pay for the garbage of the one before.
    System.gc();
    Reduction reduction = Reducer.reduce(graph, limited, sampler, cancelled);
    if (reduction.stopReason() != StopReason.CANCELLED) {
      curve.add(sample(reduction.elapsed(), reduction.kernel().graph()));
      String reason = reduction.stopReason().name().toLowerCase(Locale.ROOT);
      publish(
          file,
          new ReduceRun(instance.name(), setting, seed, curve, reduction.cycles(), reason, rival));
    }
  }

  private static Sample sample(Duration time, Graph graph) {
    return new Sample(time, graph.vertexCount(), graph.edgeCount());
  }

  private void publish(GraphFile file, ReduceRun run) throws IOException {
    results.add(run);
    reporter.row(
        file,
        CsvTables.fieldsOf(run),
        String.format(
            Locale.US,
            "%s (%s, seed %d): %d vertices, %d edges in %.2f s",
            run.graph(),
            run.setting().label(),
            run.seed(),
            run.result().vertices(),
            run.result().edges(),
            Display.seconds(run.result().time())));
  }

  private void fail(String message) throws IOException {
    reporter.warn(message);
    results.addFailure(message);
  }
}
