package dev.bellows.cli.internal.bench;

import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.internal.job.ReadAs;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** Times the way from a file to a checked graph. */
@Command(name = "bench-read", description = "Measure how fast a graph file is read.")
public final class BenchReadCommand implements Callable<Integer> {
  @Parameters(paramLabel = "FILE", description = "The graph.")
  private Path file;

  @Option(
      names = "--runs",
      paramLabel = "N",
      defaultValue = "7",
      description = "Timed readings after the first, cold one (default: ${DEFAULT-VALUE}).")
  private int runs;

  @Mixin private Output output;
  @Spec private CommandSpec spec;

  @Override
  public Integer call() throws IOException {
    if (runs < 1 || runs > 1000) {
      throw new ParameterException(
          spec.commandLine(), "--runs must be from 1 to 1000, not " + runs);
    }
    Timed cold = read(output::warn);
    if (cold.readAs() != null) {
      output.note(ReadAs.line(file.toString(), cold.readAs()));
    }
    double[] warm = new double[runs];
    for (int run = 0; run < runs; run++) {
      warm[run] = read(warning -> {}).megabytesPerSecond();
    }
    Arrays.sort(warm);
    double median = (warm[(runs - 1) / 2] + warm[runs / 2]) / 2;
    double best = warm[runs - 1];
    output.result(
        new Report()
            .put("bytes", Files.size(file))
            .put("cold_mb_per_second", cold.megabytesPerSecond())
            .put("median_mb_per_second", median)
            .put("best_mb_per_second", best)
            .putAll(new ResultKeys().readAs(cold.readAs()))
            .line(
                "%.1f MB: %.0f MB/s cold; warm, median %.0f and best %.0f MB/s of %d runs",
                Files.size(file) / 1e6, cold.megabytesPerSecond(), median, best, runs));
    return ExitCode.OK;
  }

  /** Without the graph, which would take room from the next reading. */
  private record Timed(double megabytesPerSecond, @Nullable String readAs) {}

  private Timed read(Consumer<String> warnings) throws IOException {
    long start = System.nanoTime();
    GraphFile graph = GraphFiles.read(file, warnings);
    return new Timed(
        Files.size(file) * 1e3 / (System.nanoTime() - start), graph.readAs().orElse(null));
  }
}
