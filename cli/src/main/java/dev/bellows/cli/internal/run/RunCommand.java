package dev.bellows.cli.internal.run;

import dev.bellows.cli.internal.ExternalSolverFlags;
import dev.bellows.cli.internal.Interruption;
import dev.bellows.cli.internal.Output;
import dev.bellows.cli.internal.OutputPaths;
import dev.bellows.cli.internal.ReducerFlags;
import dev.bellows.cli.internal.SolutionFormatFlag;
import dev.bellows.cli.internal.SolverFlags;
import dev.bellows.cli.internal.UsageException;
import dev.bellows.cli.internal.fleet.JobFlags;
import dev.bellows.messaging.internal.Connection;
import dev.bellows.schemas.JobSettings;
import dev.bellows.solvers.ExternalSolvers;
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
  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "The graphs.")
  private List<Path> files;

  @Option(names = "--out", paramLabel = "DIR", description = "Write each solution to DIR/NAME.sol.")
  private @Nullable Path directory;

  @Mixin private SolutionFormatFlag solutionFormat;
  @Mixin private SolverFlags solverFlags;
  @Mixin private ExternalSolverFlags externalFlags;

  @Option(
      names = "--external-only",
      description = "Run no solver, and wait for answers from outside consumers of the topics.")
  private boolean externalOnly;

  @Option(
      names = "--kernel-only",
      description = "Stop at the kernel; --out gets NAME.kernel and NAME.trace.")
  private boolean kernelOnly;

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
    ExternalSolvers solvers = externalFlags.load();
    JobSettings settings = settings(solvers);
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
      new Run(jobs, settings, solvers, view, results, Interruption.watch()).execute(connection);
    }
    if (jobs.stream().anyMatch(RunJob::badInput)) {
      return ExitCode.USAGE;
    }
    return jobs.stream().allMatch(job -> job.result() != null) ? ExitCode.OK : ExitCode.SOFTWARE;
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
      if (kernelOnly) {
        OutputPaths.check(
            files, RunResults.kernelFile(folder, job), RunResults.traceFile(folder, job));
      } else {
        OutputPaths.check(files, RunResults.solutionFile(folder, job));
      }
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

  /** Refuses bad flags now, and not from a worker once the broker is up. */
  private JobSettings settings(ExternalSolvers solvers) {
    return JobFlags.commonSettings(flags, solverFlags, snapshotInterval)
        .setThreads(flags.threads())
        .setSolver(solverFlags.name(solvers))
        .setFallback(externalFlags.fallback())
        .setSolveMode(
            JobFlags.solveMode(spec.commandLine().getParseResult(), externalOnly, kernelOnly))
        .build();
  }
}
