package dev.bellows.cli.internal.run;

import dev.bellows.cli.internal.Output;
import dev.bellows.cli.internal.ReductionReport;
import dev.bellows.cli.internal.Report;
import dev.bellows.core.Graph;
import dev.bellows.core.RuleStatistics;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import dev.bellows.schemas.ReductionState;
import dev.bellows.schemas.SolutionRecord;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes solution files, and prints results: JSON as jobs end, or a table when all have. */
final class RunResults {
  private final List<RunJob> jobs;
  private final @Nullable Path directory;
  private final SolutionFormat format;
  private final boolean stats;
  private final Output output;
  private final RunView view;
  private int printed;
  private boolean finished;

  RunResults(
      List<RunJob> jobs,
      @Nullable Path directory,
      SolutionFormat format,
      boolean stats,
      Output output,
      RunView view) {
    this.stats = stats;
    this.jobs = jobs;
    this.directory = directory;
    this.format = format;
    this.output = output;
    this.view = view;
  }

  static Path solutionFile(Path directory, RunJob job) {
    return directory.resolve(job.name + ".sol");
  }

  /** Ends {@code job} with a solution, after checking it against the graph as it was read here. */
  void accept(RunJob job, SolutionRecord solution, BitSet set) {
    GraphFile file = Objects.requireNonNull(job.graph());
    Graph graph = file.graph();
    if (set.length() > graph.vertexCount()
        || graph.conflict(set).isPresent()
        || graph.weightOf(set) != solution.getWeight()) {
      job.fail("the published solution is not an independent set of its stated weight");
      return;
    }
    try {
      if (directory != null) {
        SolutionFiles.write(set, file, format, solutionFile(directory, job));
      }
      job.solved(solution);
      view.stageChanged(job);
    } catch (IOException e) {
      job.fail(String.valueOf(e.getMessage()));
    }
  }

  /** Reports ended jobs, but none before an earlier input, so that scripts can go by position. */
  void printEnded() throws IOException {
    for (; printed < jobs.size() && jobs.get(printed).stage().ended(); printed++) {
      RunJob job = jobs.get(printed);
      if (job.solution() == null) {
        // The message about a bad file names it already.
        view.note("bellows: " + (job.badInput() ? "" : job.file + ": ") + job.failure());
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
    if (!output.json() && jobs.stream().anyMatch(job -> job.solution() != null)) {
      output.result(summary());
    }
  }

  private Report json(RunJob job) {
    Report report = new Report().put("file", job.file.toString()).put("job", job.id);
    SolutionRecord solution = job.solution();
    if (solution == null) {
      return report.put("error", job.failure());
    }
    ReductionState kernel = solution.getReduction();
    report
        .put("vertices", solution.getVertices())
        .put("edges", solution.getEdges())
        .put("kernel_vertices", kernel.getVertices())
        .put("kernel_edges", kernel.getEdges())
        .put("offset", kernel.getOffset())
        .put("cycles", kernel.getCycles())
        .put("snapshots", kernel.getSnapshots())
        .put("seconds", Duration.ofMillis(kernel.getElapsedMillis()))
        .put("total_seconds", Duration.ofMillis(solution.getElapsedMillis()))
        .put("stop_reason", String.valueOf(kernel.getStopReason()).toLowerCase(Locale.ROOT))
        .put("solver", solution.getSolver())
        .put("weight", solution.getWeight())
        .put("upper_bound", solution.getUpperBound())
        .put("optimal", solution.getOptimal());
    if (stats) {
      ReductionReport.addRules(report, rules(solution));
    }
    return directory == null
        ? report
        : report.put("output", solutionFile(directory, job).toString());
  }

  private static List<RuleStatistics> rules(SolutionRecord solution) {
    return solution.getReduction().getRules().stream()
        .map(
            rule ->
                new RuleStatistics(
                    rule.getRule(),
                    rule.getChecks(),
                    rule.getApplications(),
                    rule.getVerticesRemoved(),
                    Duration.ofNanos(rule.getMicros() * 1_000)))
        .toList();
  }

  private Report summary() {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("graph", "vertices", "kernel", "snapshots", "time", "weight", "bound"));
    for (RunJob job : jobs) {
      SolutionRecord solution = job.solution();
      rows.add(
          solution == null
              ? List.of(job.name, "-", "-", "-", "-", "failed", "-")
              : List.of(
                  job.name,
                  RunView.count(solution.getVertices()),
                  RunView.count(solution.getReduction().getVertices()),
                  RunView.count(solution.getReduction().getSnapshots()),
                  RunView.seconds(solution.getElapsedMillis()),
                  RunView.count(solution.getWeight()),
                  solution.getOptimal() ? "optimal" : RunView.count(solution.getUpperBound())));
    }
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
      SolutionRecord solution = job.solution();
      if (stats && solution != null) {
        ReductionReport.addRules(report.line("%s", job.name), rules(solution));
        report.line("");
      }
    }
    rows.forEach(row -> report.line(layout, row.toArray()));
    return directory == null
        ? report.line("Each set was checked against its graph. Give --out DIR to keep the sets.")
        : report.line("Each set was checked against its graph and written to %s", directory);
  }
}
