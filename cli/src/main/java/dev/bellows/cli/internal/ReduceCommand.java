package dev.bellows.cli.internal;

import dev.bellows.core.Graph;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.TraceFiles;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "reduce", description = "Shrink a graph to a kernel, and write the way back.")
final class ReduceCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The graph.")
  private Path graphPath;

  @Option(
      names = "--kernel",
      paramLabel = "K",
      required = true,
      description = "Where to write the kernel, in METIS format.")
  private Path kernelPath;

  @Option(
      names = "--trace",
      paramLabel = "R",
      required = true,
      description = "Where to write the trace, which 'lift' needs.")
  private Path tracePath;

  @Mixin private ReducerFlags flags;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    ReducerOptions unlimited = flags.options();
    OutputPaths.check(List.of(graphPath), kernelPath, tracePath);
    Graph graph = GraphFiles.read(graphPath, output::warn).graph();

    ReducerOptions options =
        flags.timeLimit().map(flags::leftOf).map(unlimited::withTimeLimit).orElse(unlimited);
    Reduction reduction;
    try (StatusLine status = new StatusLine()) {
      reduction = Reducer.reduce(graph, options, status, Interruption.watch());
    }
    // The trace goes first, so that a kernel never appears without the way back from it.
    TraceFiles.write(reduction.kernel(), tracePath);
    GraphFiles.writeMetis(reduction.kernel().graph(), kernelPath);

    Report report = ReductionReport.of(graphPath, reduction);
    if (flags.stats()) {
      ReductionReport.addRules(report, reduction.ruleStatistics());
    }
    output.result(report);
    return ExitCode.OK;
  }
}
