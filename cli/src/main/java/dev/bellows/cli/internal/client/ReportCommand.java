package dev.bellows.cli.internal.client;

import dev.bellows.bench.internal.report.ResultsFolder;
import dev.bellows.bench.internal.runner.Instance;
import dev.bellows.bench.internal.solve.BatchReport;
import dev.bellows.bench.internal.solve.Reference;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.flags.CoverFlag;
import dev.bellows.cli.internal.flags.OutputNames;
import dev.bellows.cli.internal.flags.OutputPaths;
import dev.bellows.cli.internal.flags.ReportFlags;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.messaging.internal.job.Batch;
import dev.bellows.messaging.internal.job.JobAnswer;
import dev.bellows.messaging.internal.job.JobClient;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.kafka.Bus;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code bellows report}. */
@Command(
    name = "report",
    description = {
      "Write the tables and plots of a batch, as it stands.",
      "Exits with 1 if a result contradicts the reference or another result."
    })
public final class ReportCommand extends ClientCommand {
  @Mixin private BatchFlag batchFlag;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      required = true,
      description = "The folder to write to.")
  private Path directory;

  @Option(
      names = "--solutions",
      description = "Also write the best set of each job, to DIR/solutions.")
  private boolean solutions;

  @Mixin private ReportFlags reportFlags;
  @Mixin private SolutionFlags solutionFlags;

  @SuppressWarnings("UnusedVariable") // SolutionFlags reads it by its name.
  @Mixin
  private CoverFlag cover;

  @Override
  int execute() throws IOException {
    Batch batch = UsageException.required(batchFlag.batch(), "--batch=NAME");
    Map<String, Reference> references = reportFlags.references();
    try (Bus bus = connect();
        JobClient client = new JobClient(bus)) {
      List<JobStatus> jobs = batchFlag.select(client, List.of());
      String title = BatchReport.titleOf(batch);
      ResultsFolder folder = BatchReport.folder(directory, title, reportFlags.overwrite());
      List<BatchReport.Entry> entries = jobs.stream().map(BatchReport.Entry::new).toList();
      if (solutions) {
        entries = writeSolutions(client, jobs, new BatchReport(title, entries, references));
      }
      BatchReport report = new BatchReport(title, entries, references);
      boolean sound = reportFlags.write(report, references, folder, output);
      output.result(
          new Report()
              .put("batch", batch.name())
              .put("jobs", jobs.size())
              .put("ended", jobs.stream().filter(job -> job.state().ended()).count())
              .put("contradictions", report.contradictions().size())
              .put("out", directory.toString())
              .line("%s; the report is in %s", report.summary(), directory));
      return sound ? ExitCode.OK : ExitCode.SOFTWARE;
    }
  }

  private List<BatchReport.Entry> writeSolutions(
      JobClient client, List<JobStatus> jobs, BatchReport names) throws IOException {
    OutputPaths.makeFolder(directory.resolve("solutions"), "--solutions");
    Set<String> taken = new HashSet<>();
    List<BatchReport.Entry> entries = new ArrayList<>();
    for (JobStatus job : jobs) {
      // Taken also without a set, so that a later report gives each job the same file.
      String file =
          "solutions/" + Instance.unique(OutputNames.harmless(names.nameOf(job)), taken) + ".sol";
      Report more = new Report();
      if (job.solution() != null) {
        JobAnswer answer = client.answer(job);
        solutionFlags.write(answer.set(), answer.graph(), directory.resolve(file));
        solutionFlags.describe(answer.set(), answer.graph(), more.put("output", file));
      }
      entries.add(new BatchReport.Entry(job, more.keys()));
    }
    return entries;
  }
}
