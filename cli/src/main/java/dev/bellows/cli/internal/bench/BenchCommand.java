package dev.bellows.cli.internal.bench;

import dev.bellows.cli.internal.InputFlags;
import dev.bellows.cli.internal.Interruption;
import dev.bellows.cli.internal.Output;
import dev.bellows.cli.internal.TuningFlags;
import dev.bellows.core.io.ReadOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** Measures the reducer. */
@Command(
    name = "bench",
    description = "Measure the reducer, beside a peer; write tables and plots.")
public final class BenchCommand implements Callable<Integer> {
  @Parameters(arity = "1..*", paramLabel = "PATH", description = "Graphs, or folders of them.")
  private List<Path> paths;

  @Option(names = "--out", paramLabel = "DIR", description = "Folder (default: ${DEFAULT-VALUE}).")
  private Path folder = Path.of("bench-results");

  @Option(names = "--overwrite", description = "Replace earlier results in that folder.")
  private boolean overwrite;

  @Option(
      names = "--preset",
      paramLabel = "P",
      split = ",",
      defaultValue = "default",
      description = "Presets (default: default).")
  private List<String> presets;

  @Option(
      names = "--seed",
      paramLabel = "S",
      split = ",",
      defaultValue = "0",
      description = "Seeds (default: 0).")
  private List<Long> seeds;

  @Option(
      names = "--threads",
      paramLabel = "N",
      split = ",",
      description = "Thread counts (default: all cores).")
  private @Nullable List<Integer> threads;

  @Option(
      names = "--time-limit",
      paramLabel = "T",
      split = ",",
      description = "Time limits of each run, without parsing (default: 60).")
  private @Nullable List<Duration> timeLimits;

  @Option(
      names = "--warm-up",
      paramLabel = "T",
      description = "Unmeasured time at the start (default: 10).")
  private Duration warmUp = Duration.ofSeconds(10);

  @Mixin private InputFlags input;
  @Mixin private TuningFlags tuning;
  @Mixin private Output output;

  @ArgGroup(exclusive = false, heading = "%nPeer:%n")
  private @Nullable PeerFlags peerFlags;

  @Override
  public Integer call() throws IOException {
    Peer peer = peerFlags == null ? null : peerFlags.peer();
    List<Setting> settings = settings();
    for (Setting setting : settings) {
      // Both refuse bad flags, which is better now than hours later.
      tuning.options(setting.name(), 0, setting.threads());
      if (peer != null) {
        peer.settingBeside(setting);
      }
    }
    // Runs of all seeds are compared with each other, so they share the weights of the first.
    ReadOptions reading = input.options(seeds.get(0));
    List<Instance> instances = Instance.findAll(paths, reading);
    Results results = new Results(folder, overwrite);
    BooleanSupplier interrupted = Interruption.watch();
    List<Long> distinctSeeds = seeds.stream().distinct().toList();
    Benchmark benchmark =
        new Benchmark(reading, settings, distinctSeeds, tuning, peer, results, output, interrupted);
    output.note("warming up for " + Setting.plainSeconds(warmUp) + " s");
    benchmark.warmUp(instances, warmUp);
    for (Instance instance : instances) {
      if (!interrupted.getAsBoolean()) {
        benchmark.measure(instance);
      }
    }
    if (interrupted.getAsBoolean()) {
      results.addFailure("the benchmark was interrupted");
    }
    output.note("results are in " + folder);
    return results.complete() ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private List<Setting> settings() {
    List<Optional<Duration>> limits =
        timeLimits == null
            ? List.of(tuning.defaultTimeLimit())
            : timeLimits.stream().map(Optional::of).toList();
    List<Integer> counts =
        threads == null ? List.of(Runtime.getRuntime().availableProcessors()) : threads;
    List<Setting> settings = new ArrayList<>();
    for (Optional<Duration> limit : limits) {
      for (int count : counts) {
        presets.forEach(preset -> settings.add(new Setting(preset, false, count, limit)));
      }
    }
    return settings.stream().distinct().toList();
  }
}
