package dev.bellows.cli.internal.run;

import dev.bellows.cli.internal.Interruption;
import dev.bellows.cli.internal.Output;
import dev.bellows.cli.internal.OutputPaths;
import dev.bellows.cli.internal.ReducerFlags;
import dev.bellows.cli.internal.SolutionFormatFlag;
import dev.bellows.cli.internal.SolverFlags;
import dev.bellows.cli.internal.TuningFlags;
import dev.bellows.cli.internal.UsageException;
import dev.bellows.messaging.internal.Connection;
import dev.bellows.schemas.JobSettings;
import dev.bellows.solvers.Solvers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code bellows run}. */
@Command(
    name = "run",
    description = {
      "Take graphs through the whole pipeline on Kafka: reduce, solve, lift and check.",
      "The time limit is for each graph. Ctrl-C keeps the best results so far."
    })
public final class RunCommand implements Callable<Integer> {
  /** As good as no limit, and within the whole numbers that any Avro library can read. */
  private static final Duration NO_TIME_LIMIT = Duration.ofDays(36_500);

  private static final long MAX_CYCLES = (1L << 52) - 1;

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "The graphs.")
  private List<Path> files;

  @Option(names = "--out", paramLabel = "DIR", description = "Write each solution to DIR/NAME.sol.")
  private @Nullable Path directory;

  @Mixin private SolutionFormatFlag solutionFormat;
  @Mixin private SolverFlags solverFlags;
  @Mixin private ReducerFlags flags;

  @Option(
      names = "--snapshot-interval",
      paramLabel = "T",
      description = "Least time between snapshots of the best kernel (default: 2).")
  private @Nullable Duration snapshotInterval;

  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka cluster (default: a broker inside this process).")
  private @Nullable String bootstrapServers;

  @Option(
      names = "--registry-url",
      paramLabel = "URL",
      description = "The schema registry of that cluster.")
  private @Nullable String registryUrl;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    JobSettings settings = settings();
    Connection connection = connection();
    List<String> names = OutputNames.of(files);
    List<RunJob> jobs =
        IntStream.range(0, files.size())
            .mapToObj(i -> new RunJob(files.get(i), names.get(i)))
            .toList();
    if (directory != null) {
      prepare(directory, jobs);
    }

    try (RunView view = new RunView(jobs, spec.commandLine().getErr(), Output.onTerminal())) {
      view.start();
      RunResults results =
          new RunResults(jobs, directory, solutionFormat.format(), flags.stats(), output, view);
      new Run(jobs, view, results, Interruption.watch()).execute(connection, settings);
    }
    if (jobs.stream().anyMatch(RunJob::badInput)) {
      return ExitCode.USAGE;
    }
    return jobs.stream().allMatch(job -> job.solution() != null) ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void prepare(Path folder, List<RunJob> jobs) throws IOException {
    try {
      Files.createDirectories(folder);
    } catch (IOException e) {
      throw new UsageException(
          "cannot make the folder "
              + folder
              + " for --out: "
              + (Files.exists(folder) ? "a file has that name" : e));
    }
    for (RunJob job : jobs) {
      OutputPaths.check(files, RunResults.solutionFile(folder, job));
    }
  }

  private @Nullable Connection connection() {
    if (bootstrapServers == null && registryUrl == null) {
      return null;
    }
    if (bootstrapServers == null || registryUrl == null) {
      throw new UsageException("give both --bootstrap-servers and --registry-url, or neither");
    }
    String servers = bootstrapServers;
    String registry = registryUrl;
    return UsageException.ifRefused(() -> Connection.to(servers, registry));
  }

  private JobSettings settings() {
    // Refuses bad flags now, and not from a worker once the broker is up.
    var unused = flags.options();
    TuningFlags tuning = flags.tuning();
    Duration limit = flags.timeLimit().orElse(NO_TIME_LIMIT);
    JobSettings.Builder settings =
        JobSettings.newBuilder()
            .setTimeLimitMillis(limit.toMillis())
            .setReduceTimeMillis(Solvers.reduceShare(limit).toMillis())
            .setPreset(flags.preset())
            .setSeed(Long.toString(flags.seed()))
            .setThreads(flags.threads())
            .setRules(tuning.rules())
            .setParameters(tuning.parameters())
            .setStopOnStall(tuning.stopOnStall())
            .setRuleTiming(flags.stats())
            .setSolver(solverFlags.solver().name());
    if (snapshotInterval != null) {
      settings.setSnapshotIntervalMillis(snapshotInterval.toMillis());
    }
    tuning.maxCycles().ifPresent(cycles -> settings.setMaxCycles(Math.min(cycles, MAX_CYCLES)));
    if (flags.timeLimit().isEmpty()) {
      // Cycles do not limit a solver, so under a cycle limit alone it gets its usual time.
      Duration usual = TuningFlags.DEFAULT_TIME_LIMIT;
      settings.setSolveTimeMillis(usual.minus(Solvers.reduceShare(usual)).toMillis());
    }
    return settings.build();
  }
}
