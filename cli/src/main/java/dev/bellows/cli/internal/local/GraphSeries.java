package dev.bellows.cli.internal.local;

import dev.bellows.cli.internal.console.Failure;
import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.OutputNames;
import dev.bellows.cli.internal.flags.OutputPaths;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.core.io.GraphSource;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ExitCode;

/**
 * Takes the graphs of {@code solve} or {@code reduce} one after another. With one file, output
 * flags name files and a failure is the command's. Otherwise they name folders, and a failure is a
 * result.
 */
final class GraphSeries {
  private static final String NOT_STARTED = "interrupted before it started";

  static final String CERTIFICATE = "certificate";

  /**
   * A flag that says where to write, and the suffix of its files if it names a folder.
   *
   * @param ranks so many files are written for each graph
   */
  record Target(String key, Path path, String suffix, int ranks) {
    Target(String key, Path path, String suffix) {
      this(key, path, suffix, 1);
    }

    static Stream<Target> certificate(@Nullable Path path) {
      return Stream.ofNullable(path).map(given -> new Target(CERTIFICATE, given, ".cert"));
    }
  }

  /** A graph, its output name, and the file to write for each target's key. */
  record Job(GraphSource graph, String name, Map<String, Path> outputs) {}

  /** What a command does with one graph. */
  interface Work {
    Report on(Job job, Stopwatch clock) throws IOException;
  }

  private final List<Job> jobs;
  private final boolean single;

  private GraphSeries(List<Job> jobs, boolean single) {
    this.jobs = jobs;
    this.single = single;
  }

  /** Lists the graphs at {@code paths}, and refuses outputs that could not be written. */
  static GraphSeries of(
      List<Path> paths, ReadOptions reading, List<Target> targets, List<Path> alsoRead)
      throws IOException {
    List<GraphSource> graphs = GraphSource.in(paths, reading);
    // A folder counts as several even with one graph, so that scripts need not count its files.
    boolean single = graphs.size() == 1 && !graphs.get(0).isPartOfMore();
    List<Job> jobs = single ? List.of(toFiles(graphs.get(0), targets)) : toFolders(graphs, targets);
    List<Path> outputs = new ArrayList<>();
    for (Job job : jobs) {
      for (Target target : targets) {
        Path first = Objects.requireNonNull(job.outputs().get(target.key()));
        outputs.addAll(SolutionFlags.rankFiles(first, target.ranks()));
      }
    }
    List<Path> inputs = new ArrayList<>(InputFlags.filesOf(reading, graphs));
    inputs.addAll(alsoRead);
    OutputPaths.check(inputs, outputs.toArray(new Path[0]));
    return new GraphSeries(jobs, single);
  }

  private static Job toFiles(GraphSource graph, List<Target> targets) {
    Map<String, Path> outputs = new LinkedHashMap<>();
    for (Target target : targets) {
      outputs.put(target.key(), target.path());
    }
    return new Job(graph, OutputNames.of(List.of(graph.fileName())).get(0), outputs);
  }

  private static List<Job> toFolders(List<GraphSource> graphs, List<Target> targets) {
    for (Target target : targets) {
      OutputPaths.makeFolder(target.path(), "--" + target.key());
    }
    List<String> names = OutputNames.of(graphs.stream().map(GraphSource::fileName).toList());
    List<Job> jobs = new ArrayList<>();
    for (int i = 0; i < graphs.size(); i++) {
      Map<String, Path> outputs = new LinkedHashMap<>();
      for (Target target : targets) {
        outputs.put(target.key(), target.path().resolve(names.get(i) + target.suffix()));
      }
      jobs.add(new Job(graphs.get(i), names.get(i), outputs));
    }
    return jobs;
  }

  int size() {
    return jobs.size();
  }

  /** Prints each result and returns the exit code. A single file is timed by {@code command}. */
  int run(Work work, Stopwatch command, Output output) throws IOException {
    if (single) {
      output.result(work.on(jobs.get(0), command));
      return ExitCode.OK;
    }
    BooleanSupplier interrupted = Interruption.watch();
    int exitCode = ExitCode.OK;
    int started = 0;
    for (; started < jobs.size() && !interrupted.getAsBoolean(); started++) {
      // Bad input has the higher code, and outranks other failures as it does in 'run'.
      exitCode = Math.max(exitCode, attempt(work, jobs.get(started), output));
    }
    if (started == jobs.size()) {
      return exitCode;
    }
    for (Job job : jobs.subList(started, jobs.size())) {
      output.result(failed(job, NOT_STARTED));
    }
    output.note("bellows: interrupted after %s of %s graphs".formatted(started, jobs.size()));
    return Math.max(exitCode, ExitCode.SOFTWARE);
  }

  private static int attempt(Work work, Job job, Output output) throws IOException {
    Report report;
    try {
      report = work.on(job, new Stopwatch());
    } catch (IOException | RuntimeException | OutOfMemoryError e) {
      Failure failure = Failure.of(e);
      failure.about(job.graph().name()).print(output.err());
      output.result(failed(job, failure.message()));
      return failure.exitCode();
    }
    job.outputs()
        .forEach((key, file) -> report.put(key, file.toString()).line("wrote    %s", file));
    if (!output.json()) {
      output.result(new Report().line("file     %s", job.graph().name()));
    }
    output.result(report.line(""));
    return ExitCode.OK;
  }

  /** Has no lines of text, since people read of it on standard error. */
  private static Report failed(Job job, String error) {
    return new Report().putAll(new ResultKeys().job(job.graph().name(), null).error(error));
  }
}
