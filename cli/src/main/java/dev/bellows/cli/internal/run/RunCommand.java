package dev.bellows.cli.internal.run;

import dev.bellows.bench.internal.report.ResultsFolder;
import dev.bellows.bench.internal.solve.BatchReport;
import dev.bellows.bench.internal.solve.Reference;
import dev.bellows.bench.internal.solve.SettingLabels;
import dev.bellows.cli.internal.cluster.JobFlags;
import dev.bellows.cli.internal.cluster.LocalWorkerFlags;
import dev.bellows.cli.internal.cluster.MatrixFlag;
import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.flags.InitialSolutionFlags;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.OutputNames;
import dev.bellows.cli.internal.flags.OutputPaths;
import dev.bellows.cli.internal.flags.ReportFlags;
import dev.bellows.cli.internal.flags.RestrictionFlags;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.core.BadInputException;
import dev.bellows.core.Question;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobInput;
import dev.bellows.messaging.internal.job.ReadAs;
import dev.bellows.schemas.JobSettings;
import dev.bellows.schemas.SolveMode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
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
      "The limits are for each job. Ctrl-C keeps the best results so far.",
      MatrixFlag.HELP
    })
public final class RunCommand implements Callable<Integer> {
  private static final String TITLE = "Results of bellows run";

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "The graphs, or folders of them.")
  private List<Path> paths;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Write DIR/NAME.sol and any NAME.cert, or with --kernel-only NAME.kernel and NAME.trace, and the tables and plots of 'report'.")
  private @Nullable Path directory;

  @Option(names = "--dashboard", description = "Serve the dashboard for the length of the run.")
  private boolean dashboard;

  @Option(
      names = "--dashboard-port",
      paramLabel = "P",
      description = "Serve it on this port of 127.0.0.1 (default: a free one).")
  private @Nullable Integer dashboardPort;

  @Mixin private SolutionFlags solutionFlags;
  @Mixin private ReportFlags reportFlags;
  @Mixin private MatrixFlag matrixFlag;
  @Mixin private InitialSolutionFlags initial;
  @Mixin private RestrictionFlags restriction;
  @Mixin private JobFlags jobFlags;
  @Mixin private LocalWorkerFlags workerFlags;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    LocalWorkerFlags.Setup setup = workerFlags.resolve(System.getenv(), output::warn);
    ReadOptions reading = jobFlags.reading();
    List<GraphSource> files = GraphSource.in(paths, reading);
    matrixFlag.check(files.size(), jobFlags);
    List<JobSettings> matrix = jobFlags.localMatrix(setup.solvers());
    JobSettings settings = matrix.get(0);
    List<RunJob> jobs = jobs(files, matrix);
    initial.check(files.size(), settings);
    jobFlags.check(restriction, output::warn);
    Map<String, Reference> references = reportFlags.references();
    if (directory == null && reportFlags.hasReference()) {
      throw new UsageException("--reference marks the report, which needs --out");
    }
    if (directory != null) {
      prepare(
          directory,
          jobs,
          Stream.concat(InputFlags.filesOf(reading, files).stream(), restriction.files().stream())
              .toList(),
          settings.getSolveMode() == SolveMode.KERNEL_ONLY);
    }

    ResultsFolder folder =
        directory == null
            ? null
            : reportFolder(directory, matrix.size() > 1 || reportFlags.hasReference());
    boolean sound = true;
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
              (job, warnings) -> {
                GraphFile file = ReadAs.tell(job.file, job.source.read(warnings), view::note);
                return new JobInput(
                    job.source.fileName(),
                    file,
                    initial.set(job.graphName, file, reading, warnings),
                    restriction.of(file, Question.independentSet()));
              },
              setup.solvers(),
              view,
              page,
              results,
              Interruption.watch())
          .execute(setup.connection());
      if (folder != null) {
        sound =
            reportFlags.write(
                new BatchReport(TITLE, results.entries(), references), references, folder, output);
      }
    }
    if (jobs.stream().anyMatch(RunJob::badInput)) {
      return ExitCode.USAGE;
    }
    return sound && jobs.stream().allMatch(job -> job.result() != null)
        ? ExitCode.OK
        : ExitCode.SOFTWARE;
  }

  private static List<RunJob> jobs(List<GraphSource> files, List<JobSettings> matrix) {
    List<String> names = OutputNames.of(files.stream().map(GraphSource::fileName).toList());
    Batch batch = Batch.unnamed("run");
    SettingLabels labels = new SettingLabels(matrix);
    List<RunJob> jobs = new ArrayList<>();
    for (int i = 0; i < files.size(); i++) {
      for (JobSettings settings : matrix) {
        jobs.add(
            matrix.size() == 1
                ? new RunJob(files.get(i), names.get(i), settings)
                : new RunJob(
                    batch.jobId(names.get(i), settings),
                    files.get(i),
                    names.get(i),
                    labels.suffix(settings),
                    settings,
                    batch));
      }
    }
    return jobs;
  }

  /**
   * A run that is not {@code forTheReport} goes without one if somebody else's results are in its
   * way.
   */
  private @Nullable ResultsFolder reportFolder(Path folder, boolean forTheReport)
      throws IOException {
    try {
      return BatchReport.folder(folder, TITLE, reportFlags.overwrite());
    } catch (BadInputException e) {
      if (forTheReport) {
        throw e;
      }
      output.warn("no report is written: " + e.getMessage());
      return null;
    }
  }

  private void prepare(Path folder, List<RunJob> jobs, List<Path> inputs, boolean kernelOnly)
      throws IOException {
    OutputPaths.makeFolder(folder, "--out");
    // All at once, since the second rank of graph "a" has the name of the first of graph "a.2".
    List<Path> outputs = new ArrayList<>();
    for (RunJob job : jobs) {
      if (kernelOnly) {
        outputs.addAll(
            List.of(RunResults.kernelFile(folder, job), RunResults.traceFile(folder, job)));
      } else {
        outputs.addAll(
            SolutionFlags.rankFiles(
                RunResults.solutionFile(folder, job),
                Objects.requireNonNullElse(job.settings.getTop(), 1)));
      }
      if (job.settings.getCertificateLimit() != null) {
        outputs.add(RunResults.certificateFile(folder, job));
      }
    }
    OutputPaths.check(inputs, outputs.toArray(Path[]::new));
  }
}
