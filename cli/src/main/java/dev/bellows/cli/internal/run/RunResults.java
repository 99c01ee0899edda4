package dev.bellows.cli.internal.run;

import dev.bellows.bench.internal.solve.BatchReport;
import dev.bellows.cli.internal.console.EngineReport;
import dev.bellows.cli.internal.console.Forms;
import dev.bellows.cli.internal.console.Outcomes;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.ReductionReport;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.cli.internal.flags.CertificateFlags;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.internal.io.Edges;
import dev.bellows.core.internal.io.OutputFiles;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.TraceFiles;
import dev.bellows.messaging.internal.job.JobAnswer;
import dev.bellows.messaging.internal.job.JobLimits;
import dev.bellows.messaging.internal.job.JobStatus;
import dev.bellows.messaging.internal.job.ResultKeys;
import dev.bellows.messaging.internal.payload.GraphSizes;
import dev.bellows.messaging.internal.payload.Payloads;
import dev.bellows.messaging.internal.solution.RankedSets;
import dev.bellows.schemas.JobCertificate;
import dev.bellows.schemas.Ranks;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes result files, and prints results: JSON as jobs end, or a table when all have. */
final class RunResults {
  private final List<RunJob> jobs;
  private final @Nullable Path directory;
  private final SolutionFlags solutionFlags;
  private final boolean stats;
  private final Output output;
  private final RunView view;
  private int printed;
  private boolean finished;

  RunResults(
      List<RunJob> jobs,
      @Nullable Path directory,
      SolutionFlags solutionFlags,
      boolean stats,
      Output output,
      RunView view) {
    this.stats = stats;
    this.jobs = jobs;
    this.directory = directory;
    this.solutionFlags = solutionFlags;
    this.output = output;
    this.view = view;
  }

  static Path solutionFile(Path directory, RunJob job) {
    return directory.resolve(job.name + ".sol");
  }

  static Path kernelFile(Path directory, RunJob job) {
    return directory.resolve(job.name + ".kernel");
  }

  static Path traceFile(Path directory, RunJob job) {
    return directory.resolve(job.name + ".trace");
  }

  static Path certificateFile(Path directory, RunJob job) {
    return directory.resolve(job.name + ".cert");
  }

  /** Writes the certificate of a job that is about to be accepted. */
  void keep(RunJob job, JobCertificate proof, Payloads payloads) throws IOException {
    if (proof.getCapped()) {
      view.note(Output.WARNING + job.file + ": " + CertificateFlags.CAPPED);
    }
    if (directory != null) {
      byte[] bytes = payloads.read(proof.getFile());
      OutputFiles.write(certificateFile(directory, job), out -> out.write(bytes));
    }
  }

  /** Ends {@code job} with a set that has been checked against the graph as it was read here. */
  void accept(RunJob job, SolutionRecord solution, JobAnswer answer) throws IOException {
    GraphFile file = answer.graph();
    BitSet set = answer.set();
    if (directory != null) {
      solutionFlags.write(set, file, solutionFile(directory, job));
      if (answer.ranks() != null) {
        var unused = solutionFlags.writeRanks(answer.ranks(), file, solutionFile(directory, job));
      }
    }
    succeed(job, solution, solutionFlags.coverWeight(set, file).orElse(null));
  }

  /** Ends a job that asked for the kernel only. */
  void accept(RunJob job, Kernel kernel) throws IOException {
    if (directory != null) {
      GraphFiles.write(kernel.graph(), kernelFile(directory, job));
      TraceFiles.write(
          new TraceFiles.Contents(kernel, Objects.requireNonNull(job.graph())),
          traceFile(directory, job));
    }
    succeed(job, null, null);
  }

  private void succeed(
      RunJob job, @Nullable SolutionRecord solution, @Nullable BigDecimal coverWeight) {
    Graph graph = Objects.requireNonNull(job.graph()).graph();
    JobStatus status = job.status();
    job.succeed(
        new RunJob.Result(
            GraphSizes.of(graph),
            Objects.requireNonNull(status.reduction()),
            Objects.requireNonNull(status.bestKernel()),
            solution,
            coverWeight));
    view.stageChanged(job);
  }

  /** Reports ended jobs, but none before an earlier input, so that scripts can go by position. */
  void printEnded() throws IOException {
    for (; printed < jobs.size() && jobs.get(printed).ended(); printed++) {
      RunJob job = jobs.get(printed);
      if (job.result() == null) {
        // The message about a bad file names it already, and is the same for all of its jobs.
        boolean repeated =
            job.batch != null
                && printed > 0
                && jobs.get(printed - 1).file.equals(job.file)
                && jobs.get(printed - 1).failure().equals(job.failure());
        if (!repeated) {
          view.note("bellows: " + (job.badInput() ? "" : job.file + ": ") + job.failure());
        }
      }
      if (output.json()) {
        view.above(() -> output.result(json(job)));
      }
    }
  }

  /** To be called once all jobs have ended. A second call does nothing. */
  void finish() throws IOException {
    if (finished) {
      return;
    }
    finished = true;
    view.close();
    printEnded();
    if (!output.json() && jobs.stream().anyMatch(job -> job.result() != null)) {
      output.result(summary());
    }
  }

  /** Returns the rows of the report, once all jobs have ended. */
  List<BatchReport.Entry> entries() {
    return jobs.stream()
        .map(job -> new BatchReport.Entry(job.lastStatus(), json(job).keys()))
        .toList();
  }

  private Report json(RunJob job) {
    ResultKeys keys = new ResultKeys().job(job.file, job.id);
    if (job.batch != null) {
      keys.settings(job.settings);
    }
    RunJob.Result result = job.result();
    if (result == null) {
      return new Report()
          .putAll(keys.error(job.failure()).warnings(job.warnings()).readAs(job.readAs()));
    }

    SolutionRecord solution = result.solution();
    keys.graph(result.size())
        .units(job.units())
        .reduction(result.kernel(), result.bestKernel())
        .totalTime(Duration.ofMillis(result.elapsedMillis()))
        .work(result.work())
        .workLimit(job.settings.getWorkLimit());
    if (solution != null) {
      keys.result(job.lastStatus()).coverWeight(result.coverWeight());
      if (directory != null && solution.getRanks() != null) {
        keys.rankFiles(
            SolutionFlags.rankFiles(
                solutionFile(directory, job), solution.getRanks().getWeights().size()));
      }
    }
    Report report = new Report().putAll(keys.warnings(job.warnings()).readAs(job.readAs()));
    if (stats) {
      addStatistics(result, report);
    }
    if (directory == null) {
      return report;
    }
    if (solution != null && solution.getCertificate() != null) {
      report.put("certificate", certificateFile(directory, job).toString());
    }
    return solution == null
        ? report
            .put("kernel", kernelFile(directory, job).toString())
            .put("trace", traceFile(directory, job).toString())
        : report.put("output", solutionFile(directory, job).toString());
  }

  private static void addStatistics(RunJob.Result result, Report report) {
    ReductionReport.addRules(report, ResultKeys.rulesOf(result.kernel()));
    if (result.solution() != null) {
      EngineReport.add(report, result.solution());
    }
  }

  private static List<String> row(RunJob job) {
    RunJob.Result result = job.result();
    if (result == null) {
      return List.of(job.name, "-", "-", "-", "-", "failed", "-");
    }
    List<String> row =
        new ArrayList<>(
            List.of(
                job.name,
                RunView.count(result.size().getVertices()),
                RunView.count(result.bestKernel().getVertices()),
                RunView.count(result.kernel().getSnapshots()),
                RunView.seconds(result.elapsedMillis())));
    SolutionRecord solution = result.solution();
    if (solution == null) {
      row.addAll(
          List.of(
              Weights.grouped(job.scale().valueOf(result.kernel().getOffset())),
              result.kernel().getEdges() == Edges.UNCOUNTED
                  ? "-"
                  : RunView.count(result.kernel().getEdges())));
    } else {
      row.add(Weights.grouped(Objects.requireNonNull(job.lastStatus().weight())));
      row.add(
          solution.getOptimal() && !job.scale().isRounded()
              ? "optimal"
              : Weights.grouped(job.units().boundOf(solution.getUpperBound())));
    }
    return row;
  }

  /** Adds what the table has no column for. */
  private static void addRemarks(RunJob job, Report report) {
    RunJob.Result result = job.result();
    if (result == null) {
      return;
    }
    Forms.rows(new ResultKeys().graph(result.size()).toMap())
        .ifPresent(rows -> report.line("%s: %s", job.name, rows));
    Double work = result.work();
    Double workLimit = job.settings.getWorkLimit();
    if (work != null && workLimit != null) {
      report.line(
          "%s: work %s of %s", job.name, ResultKeys.shownWork(work), JobLimits.workText(workLimit));
    }
    Ranks ranks = result.solution() == null ? null : result.solution().getRanks();
    if (ranks != null) {
      report.line(
          "%s: ranks %s", job.name, Outcomes.ranks(RankedSets.weightsOf(ranks), ranks.getProved()));
    }
    Optional.ofNullable(job.lastStatus().outcome())
        .flatMap(Outcomes::words)
        .ifPresent(words -> report.line("%s: %s", job.name, words));
    if (job.settings.getCertificateLimit() != null) {
      String lack = job.lastStatus().whyNoCertificate();
      report.line(
          "%s: %s", job.name, lack == null ? "certificate checked" : "no certificate: " + lack);
    }
    if (result.coverWeight() != null) {
      report.line("%s: the cover weighs %s", job.name, Weights.grouped(result.coverWeight()));
    }
    if (result.solution() == null) {
      Weights.unitNote(job.scale()).ifPresent(note -> report.line("%s: %s", job.name, note));
    } else if (job.scale().isRounded()) {
      report.line("%s: weights rounded", job.name);
    }
  }

  private Report summary() {
    boolean sets =
        jobs.stream()
            .map(RunJob::result)
            .anyMatch(result -> result != null && result.solution() != null);
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "graph",
            "vertices",
            "kernel",
            "snapshots",
            "time",
            sets ? "weight" : "offset",
            sets ? "bound" : "kernel edges"));
    jobs.forEach(job -> rows.add(row(job)));
    String layout =
        IntStream.range(0, rows.get(0).size())
            .mapToObj(
                column ->
                    (column == 0 ? "%-" : "%")
                        + rows.stream()
                            .mapToInt(row -> row.get(column).length())
                            .max()
                            .orElseThrow()
                        + "s")
            .collect(Collectors.joining("  "));
    Report report = new Report();
    for (RunJob job : jobs) {
      RunJob.Result result = job.result();
      if (stats && result != null) {
        addStatistics(result, report.line("%s", job.name));
        report.line("");
      }
    }
    rows.forEach(row -> report.line(layout, row.toArray()));
    jobs.forEach(job -> addRemarks(job, report));
    if (!sets) {
      return directory == null
          ? report.line("Give --out DIR to keep the kernels and their traces.")
          : report.line("Each kernel was written with its trace to %s", directory);
    }
    return directory == null
        ? report.line("Each set was checked against its graph. Give --out DIR to keep the sets.")
        : report.line("Each set was checked against its graph and written to %s", directory);
  }
}
