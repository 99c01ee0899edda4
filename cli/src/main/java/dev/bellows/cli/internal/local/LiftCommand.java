package dev.bellows.cli.internal.local;

import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.UsageException;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.cli.internal.flags.CoverFlag;
import dev.bellows.cli.internal.flags.OutputPaths;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.cli.internal.flags.SolutionOutputFlag;
import dev.bellows.core.BadInputException;
import dev.bellows.core.Graph;
import dev.bellows.core.Kernel;
import dev.bellows.core.internal.io.InputFiles;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
import dev.bellows.core.io.TraceFiles;
import dev.bellows.core.io.WeightScale;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.IOException;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "lift", description = "Turn a solution of a kernel into one of the original graph.")
public final class LiftCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "R", description = "The trace that 'reduce' wrote.")
  private Path tracePath;

  @Parameters(
      index = "1",
      paramLabel = "KERNEL_SOLUTION",
      description = "Any independent set of the kernel.")
  private Path kernelSolutionPath;

  @Mixin private SolutionOutputFlag solutionOutput;

  @Mixin private SolutionFlags solutionFlags;

  @SuppressWarnings("UnusedVariable") // SolutionFlags reads it by its name.
  @Mixin
  private CoverFlag cover;

  @Option(
      names = "--kernel-solution-format",
      paramLabel = "FORMAT",
      description = "bits or ids (default: told from the content).")
  private @Nullable SolutionFormat kernelFormat;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    Path solutionPath = UsageException.required(solutionOutput.path(), "--output=SOL");
    OutputPaths.check(List.of(tracePath, kernelSolutionPath), solutionPath);
    InputFiles.checkReadable(tracePath);
    TraceFiles.Contents trace = TraceFiles.readContents(tracePath);
    Kernel kernel = trace.kernel();
    GraphFile kernelFile = GraphFile.of(kernel.graph());
    BitSet kernelSet = SolutionFiles.read(kernelSolutionPath, kernelFile, kernelFormat);
    Optional<Graph.Edge> conflict = kernel.graph().conflict(kernelSet);
    if (conflict.isPresent()) {
      throw new BadInputException(
          "%s: not an independent set: kernel vertices %s and %s are adjacent"
              .formatted(
                  kernelSolutionPath,
                  kernelFile.idOf(conflict.get().u()),
                  kernelFile.idOf(conflict.get().v())));
    }

    BitSet set = kernel.lift(kernelSet);
    solutionFlags.write(set, trace.input(), solutionPath);
    WeightScale scale = trace.input().scale();
    long weight = kernel.original().weightOf(set);
    Report report =
        new Report()
            .putAll(new ResultKeys().scale(scale).weight(weight).offset(kernel.offset()))
            .put("kernel_weight", scale.valueOf(kernel.graph().weightOf(kernelSet)))
            .line(
                "weight %s, %d vertices%s",
                scale.valueOf(weight), set.cardinality(), Weights.caveat(scale));
    solutionFlags.describe(set, trace.input(), report);
    output.result(report);
    return ExitCode.OK;
  }
}
