package dev.bellows.cli.internal.local;

import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.SeedFlag;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.messaging.internal.job.ResultKeys;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
    name = "verify",
    description = "Check that a solution is an independent set, and weigh it.")
public final class VerifyCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "The graph.")
  private Path graphPath;

  @Parameters(index = "1", paramLabel = "SOL", description = "The solution.")
  private Path solutionPath;

  @Mixin private SolutionFlags solutionFlags;

  @Mixin private InputFlags input;
  @Mixin private SeedFlag seed;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    GraphFile file = GraphFiles.read(graphPath, input.options(seed.value()), output::warn);
    Graph graph = file.graph();
    boolean cover = solutionFlags.cover();
    BitSet set = solutionFlags.read(solutionPath, file);
    BigDecimal weight = file.scale().valueOf(graph.weightOf(set));
    Optional<Graph.Edge> conflict = graph.conflict(cover ? graph.verticesOutside(set) : set);
    Report report =
        new Report()
            .put("valid", conflict.isEmpty())
            .putAll(
                new ResultKeys()
                    .scale(file.scale())
                    .weight(graph.weightOf(set))
                    .coverWeight(cover ? weight : null));
    if (conflict.isEmpty()) {
      output.result(
          report.line(
              "valid: weight %s, %d vertices%s",
              weight, set.cardinality(), Weights.caveat(file.scale())));
      return ExitCode.OK;
    }
    String u = file.idOf(conflict.get().u());
    String v = file.idOf(conflict.get().v());
    output.result(
        report
            .put("conflict", List.of(u, v))
            .line(
                "not valid: vertices %s and %s are adjacent%s",
                u, v, cover ? ", and neither is in the cover" : ""));
    return ExitCode.SOFTWARE;
  }
}
