package dev.bellows.cli.internal.run;

import dev.bellows.cli.internal.cluster.JobFlags;
import dev.bellows.cli.internal.cluster.LocalWorkerFlags;
import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.OutputNames;
import dev.bellows.cli.internal.flags.OutputPaths;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.ingest.internal.Intake;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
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

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Write DIR/NAME.sol, or with --kernel-only NAME.kernel and NAME.trace.")
  private @Nullable Path directory;

  @Option(names = "--dashboard", description = "Serve the dashboard for the length of the run.")
  private boolean dashboard;

  @Option(
      names = "--dashboard-port",
      paramLabel = "P",
      description = "Serve it on this port of 127.0.0.1 (default: a free one).")
  private @Nullable Integer dashboardPort;

  @Mixin private SolutionFlags solutionFlags;
  @Mixin private JobFlags jobFlags;
  @Mixin private LocalWorkerFlags workerFlags;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    LocalWorkerFlags.Setup setup = workerFlags.resolve(System.getenv(), output::warn);
    JobSettings settings = jobFlags.localSettings(setup.solvers());
    ReadOptions reading = jobFlags.reading();
    List<String> names = OutputNames.of(files);
    List<RunJob> jobs =
        IntStream.range(0, files.size())
            .mapToObj(i -> new RunJob(files.get(i), names.get(i), settings))
            .toList();
    if (directory != null) {
      prepare(
          directory,
          jobs,
          InputFlags.files(reading, files),
          settings.getSolveMode() == SolveMode.KERNEL_ONLY);
    }

    try (RunDashboard page =
            dashboard || dashboardPort != null
                ? new RunDashboard(Objects.requireNonNullElse(dashboardPort, 0), jobFlags)
                : null;
        RunView view = new RunView(jobs, spec.commandLine().getErr(), Output.onTerminal())) {
      view.start();
      RunResults results =
          new RunResults(jobs, directory, solutionFlags, settings.getRuleTiming(), output, view);
      new Run(
              jobs,
              new Intake(reading, settings),
              setup.solvers(),
              view,
              page,
              results,
              Interruption.watch())
          .execute(setup.connection());
    }
    if (jobs.stream().anyMatch(RunJob::badInput)) {
      return ExitCode.USAGE;
    }
    return jobs.stream().allMatch(job -> job.result() != null) ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private void prepare(Path folder, List<RunJob> jobs, List<Path> inputs, boolean kernelOnly)
      throws IOException {
    OutputPaths.makeFolder(folder, "--out");
    for (RunJob job : jobs) {
      if (kernelOnly) {
        OutputPaths.check(
            inputs, RunResults.kernelFile(folder, job), RunResults.traceFile(folder, job));
      } else {
        OutputPaths.check(inputs, RunResults.solutionFile(folder, job));
      }
    }
  }
}
