package dev.bellows.cli.internal;

import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.internal.formats.MetisWriter;
import dev.bellows.core.internal.formats.OutputFiles;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.TraceFiles;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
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

  @Mixin private InputFlags input;
  @Mixin private ReducerFlags flags;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    ReducerOptions unlimited = flags.options();
    ReadOptions reading = input.options(flags.seed());
    OutputPaths.check(InputFlags.files(reading, List.of(graphPath)), kernelPath, tracePath);
    GraphFile file = GraphFiles.read(graphPath, reading, output::warn);

    ReducerOptions options =
        flags.timeLimit().map(flags::leftOf).map(unlimited::withTimeLimit).orElse(unlimited);
    Reduction reduction;
    try (StatusLine status = new StatusLine()) {
      reduction = Reducer.reduce(file.graph(), options, status, Interruption.watch());
    }
    save(new TraceFiles.Contents(reduction.kernel(), file));

    Report report = ReductionReport.of(graphPath, reduction, file.scale());
    Weights.unitNote(file.scale()).ifPresent(note -> report.line("unit     %s", note));
    if (flags.stats()) {
      ReductionReport.addRules(report, reduction.ruleStatistics());
    }
    output.result(report);
    return ExitCode.OK;
  }

  /** Writes both files at once, because the time limit is up and the user is waiting. */
  private void save(TraceFiles.Contents contents) throws IOException {
    FutureTask<Path> trace =
        new FutureTask<>(
            () -> {
              TraceFiles.write(contents, tracePath);
              return tracePath;
            });
    new Thread(trace, "bellows-trace").start();
    OutputFiles.writeText(
        kernelPath,
        out -> {
          MetisWriter.write(contents.kernel().graph(), out);
          // A kernel must never appear without the way back from it.
          await(trace);
        });
  }

  private static void await(Future<?> task) throws IOException {
    try {
      task.get();
    } catch (ExecutionException e) {
      throw new IOException(
          e.getCause() instanceof IOException fault
              ? fault.getMessage()
              : String.valueOf(e.getCause()),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while writing the trace");
    }
  }
}
