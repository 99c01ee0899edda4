package dev.bellows.cli.internal.bench;

import dev.bellows.bench.internal.contender.Contender;
import dev.bellows.bench.internal.reduce.PeerKernelizer;
import dev.bellows.bench.internal.reduce.ReduceBenchmark;
import dev.bellows.bench.internal.reduce.ReduceResults;
import dev.bellows.bench.internal.runner.Instance;
import dev.bellows.bench.internal.runner.Setting;
import dev.bellows.bench.internal.solve.Reference;
import dev.bellows.bench.internal.solve.SolveBenchmark;
import dev.bellows.bench.internal.solve.SolveResults;
import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.ReportFlags;
import dev.bellows.cli.internal.flags.TuningFlags;
import dev.bellows.cli.internal.flags.WorkFlags;
import dev.bellows.core.internal.io.Display;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.solvers.Solvers;
import dev.bellows.solvers.TimeDivision;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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

/** Measures the reducer, or solving. */
@Command(
    name = "bench",
    description = "Measure reducing or solving, beside peers; write tables and plots.")
public final class BenchCommand implements Callable<Integer> {
  private static final Duration DEFAULT_WARM_UP = Duration.ofSeconds(10);
  private static final String INTERRUPTED = "the benchmark was interrupted";

  @Parameters(arity = "1..*", paramLabel = "PATH", description = "Graphs, or folders of them.")
  private List<Path> paths;

  @Option(names = "--out", paramLabel = "DIR", description = "Folder (default: ${DEFAULT-VALUE}).")
  private Path folder = Path.of("bench-results");

  @Mixin private ReportFlags reportFlags;

  @Option(names = "--solve", description = "Measure solving: proofs, times, weights and gaps.")
  private boolean solve;

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      split = ",",
      description = "With --solve: solvers (default: auto).")
  private @Nullable List<String> solvers;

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
      description = "Time limits of each run; parsing counts only with --solve (default: 60).")
  private @Nullable List<Duration> timeLimits;

  @Option(
      names = "--warm-up",
      paramLabel = "T",
      description = "Unmeasured time at the start (default: 10).")
  private @Nullable Duration warmUp;

  @Mixin private InputFlags input;
  @Mixin private TuningFlags tuning;
  @Mixin private WorkFlags work;
  @Mixin private Output output;

  @ArgGroup(exclusive = false, multiplicity = "0..*", heading = "%nPeer:%n")
  private List<PeerFlags> peers = new ArrayList<>();

  @Override
  public Integer call() throws IOException {
    boolean complete = solve ? measureSolving() : measureReducing();
    output.note("results are in " + folder);
    return complete ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private boolean measureReducing() throws IOException {
    if (solvers != null || reportFlags.hasReference() || peers.size() > 1) {
      throw new UsageException("--solver, --reference and a second --peer need --solve");
    }
    if (work.limitsWork() || work.choosesEngines()) {
      throw new UsageException(
          "--work-limit and --engines need --solve; --max-cycles makes reducing repeat");
    }
    PeerKernelizer peer = peers.isEmpty() ? null : peers.get(0).peer();
    List<Setting> settings = settings();
    for (Setting setting : settings) {
      // Both refuse bad flags, which is better now than hours later.
      tuning.options(setting.name(), 0, setting.threads());
      if (peer != null) {
        UsageException.ifRefused(() -> peer.settingBeside(setting));
      }
    }
    // Runs of all seeds are compared with each other, so they share the weights of the first.
    ReadOptions reading = input.options(seeds.get(0));
    List<Instance> instances = Instance.findAll(paths, reading);
    ReduceResults results = new ReduceResults(folder, reportFlags.overwrite());
    BooleanSupplier interrupted = Interruption.watch();
    ReduceBenchmark benchmark =
        new ReduceBenchmark(
            settings,
            distinct(seeds),
            setting -> tuning.options(setting.name(), 0, setting.threads()),
            peer,
            results,
            new ConsoleReporter(output),
            interrupted);
    Duration unmeasured = warmUp == null ? DEFAULT_WARM_UP : warmUp;
    output.note("warming up for " + Display.plainSeconds(unmeasured) + " s");
    benchmark.warmUp(instances, unmeasured);
    for (Instance instance : instances) {
      if (!interrupted.getAsBoolean()) {
        benchmark.measure(instance);
      }
    }
    if (interrupted.getAsBoolean()) {
      results.addFailure(INTERRUPTED);
    }
    return results.complete();
  }

  private boolean measureSolving() throws IOException {
    Duration limit = solveLimit();
    List<String> names = solvers == null ? List.of(Solvers.byDefault().name()) : solvers;
    List<Contender> contenders =
        new Lineup(
                distinct(names),
                distinct(presets),
                distinct(threadCounts()),
                tuning,
                work,
                timeLimits != null || !work.limitsWork(),
                peers)
            .contenders();
    long seed = seeds.get(0);
    ReadOptions reading = input.options(seed);
    List<Instance> instances = Instance.findAll(paths, reading);
    Map<String, Reference> references = reportFlags.references();
    reportFlags.warnOfUnlisted(instances.stream().map(Instance::name).toList(), references, output);
    SolveResults results = new SolveResults(folder, reportFlags.overwrite(), contenders, limit);
    BooleanSupplier interrupted = Interruption.watch();
    SolveBenchmark benchmark =
        new SolveBenchmark(
            contenders, limit, seed, references, results, new ConsoleReporter(output), interrupted);
    for (Instance instance : instances) {
      if (!interrupted.getAsBoolean()) {
        benchmark.measure(instance);
      }
    }
    if (interrupted.getAsBoolean()) {
      results.addFailure(INTERRUPTED);
    }
    return results.sound();
  }

  /** Returns the one time limit, or refuses the flags that only reducing has. */
  private Duration solveLimit() {
    if (warmUp != null) {
      throw new UsageException("--warm-up does not go with --solve, whose runs each start a JVM");
    }
    if (seeds.size() > 1 || (timeLimits != null && timeLimits.size() > 1)) {
      throw new UsageException("--solve takes one --seed and one --time-limit");
    }
    Duration limit = timeLimits == null ? impliedLimit() : timeLimits.get(0);
    if (limit.toMillis() == 0) {
      throw new UsageException("--solve needs a --time-limit of 1ms or more");
    }
    return limit;
  }

  /** Peers count no work, so they get a second for each unit of the largest work limit. */
  private Duration impliedLimit() {
    return work.limits().stream()
        .flatMap(Optional::stream)
        .max(Double::compare)
        .map(
            units ->
                Duration.ofMillis(
                    (long)
                        Math.max(
                            1,
                            Math.min(1_000 * units, (double) JobLimits.NO_TIME_LIMIT.toMillis()))))
        .orElse(TimeDivision.USUAL_LIMIT);
  }

  private List<Integer> threadCounts() {
    return threads == null ? List.of(Runtime.getRuntime().availableProcessors()) : threads;
  }

  private static <T> List<T> distinct(List<T> values) {
    return values.stream().distinct().toList();
  }

  private List<Setting> settings() {
    List<Optional<Duration>> limits =
        timeLimits == null
            ? List.of(tuning.defaultTimeLimit())
            : timeLimits.stream().map(Optional::of).toList();
    List<Setting> settings = new ArrayList<>();
    for (Optional<Duration> limit : limits) {
      for (int count : threadCounts()) {
        presets.forEach(preset -> settings.add(new Setting(preset, false, count, limit)));
      }
    }
    return distinct(settings);
  }
}
