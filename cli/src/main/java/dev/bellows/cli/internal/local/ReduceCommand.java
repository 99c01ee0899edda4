package dev.bellows.cli.internal.local;

import static java.util.Objects.requireNonNull;

import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.ReductionReport;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.StatusLine;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.KernelOutputFlags;
import dev.bellows.cli.internal.flags.ReducerFlags;
import dev.bellows.core.Kernel;
import dev.bellows.core.Reducer;
import dev.bellows.core.ReducerOptions;
import dev.bellows.core.Reduction;
import dev.bellows.core.internal.io.OutputFiles;
import dev.bellows.core.internal.proof.CertificateWriter;
import dev.bellows.core.internal.question.Thresholds;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.ReadOptions;
import dev.bellows.core.io.TraceFiles;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reduce",
    description = {
      "Shrink a graph to a kernel, and write the way back.",
      "The time limit is for each graph."
    })
public final class ReduceCommand implements Callable<Integer> {
  private static final String KERNEL = "kernel";
  private static final String TRACE = "trace";

  private final Stopwatch sinceStart = new Stopwatch();

  @Parameters(paramLabel = "FILE", arity = "1..*", description = "The graphs, or folders of them.")
  private List<Path> paths;

  @Mixin private KernelOutputFlags outputs;

  @Option(
      names = "--objective",
      paramLabel = "GOAL",
      completionCandidates = ObjectiveNames.class,
      description =
          "What a kept cycle must lower: ${COMPLETION-CANDIDATES}, which is their sum (default: ${DEFAULT-VALUE}).")
  private String objective = "vertices";

  @Option(
      names = "--certificate",
      paramLabel = "FILE",
      description =
          "Write a proof that the optimum is at most the kernel's plus the offset. With several graphs, a folder.")
  private @Nullable Path certificate;

  @Mixin private InputFlags input;
  @Mixin private ReducerFlags flags;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    ReducerOptions unlimited =
        UsageException.ifRefused(
            () -> flags.options().withObjective(objective).withProof(certificate != null));
    ReadOptions reading = input.options(flags.seed());
    var unused = flags.timeLimit();
    Stream<GraphSeries.Target> required =
        Stream.of(
            new GraphSeries.Target(
                KERNEL, UsageException.required(outputs.kernel(), "--kernel=K"), ".kernel"),
            new GraphSeries.Target(
                TRACE, UsageException.required(outputs.trace(), "--trace=R"), ".trace"));
    return GraphSeries.of(
            paths,
            reading,
            Stream.concat(required, GraphSeries.Target.certificate(certificate)).toList(),
            List.of())
        .run((job, clock) -> reduce(job, unlimited, clock), sinceStart, output);
  }

  private Report reduce(GraphSeries.Job job, ReducerOptions unlimited, Stopwatch clock)
      throws IOException {
    GraphFile file = output.read(job.graph());

    ReducerOptions options =
        flags.timeLimit().map(clock::leftOf).map(unlimited::withTimeLimit).orElse(unlimited);
    Reduction reduction;
    try (StatusLine status = new StatusLine()) {
      reduction = Reducer.reduce(file.graph(), options, status, Interruption.watch());
    }
    save(
        new TraceFiles.Contents(reduction.kernel(), file),
        requireNonNull(job.outputs().get(KERNEL)),
        requireNonNull(job.outputs().get(TRACE)));

    Path proofFile = job.outputs().get(GraphSeries.CERTIFICATE);
    if (proofFile != null) {
      Kernel kernel = reduction.kernel();
      OutputFiles.write(
          proofFile,
          out ->
              CertificateWriter.writeReduction(
                  file.graph(), kernel.proof().orElseThrow(), kernel.offset(), out));
    }
    Report report =
        ReductionReport.of(job.graph().name(), file, Thresholds.of(file.scale()), reduction);
    Weights.unitNote(file.scale()).ifPresent(note -> report.line("unit     %s", note));
    if (flags.stats()) {
      ReductionReport.addRules(report, reduction.ruleStatistics());
    }
    return report;
  }

  /** Writes both files at once, because the time limit is up and the user is waiting. */
  private static void save(TraceFiles.Contents contents, Path kernelPath, Path tracePath)
      throws IOException {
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
          GraphFiles.write(contents.kernel().graph(), out);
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

  static final class ObjectiveNames implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return ReducerOptions.objectiveNames().iterator();
    }
  }
}
