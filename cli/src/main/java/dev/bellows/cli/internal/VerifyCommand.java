package dev.bellows.cli.internal;

import dev.bellows.core.Graph;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.GraphFiles;
import dev.bellows.core.io.SolutionFiles;
import dev.bellows.core.io.SolutionFormat;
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

@Command(
    name = "verify",
    description = "Check that a solution is an independent set, and weigh it.")
final class VerifyCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "The graph.")
  private Path graphPath;

  @Parameters(index = "1", paramLabel = "SOL", description = "The solution.")
  private Path solutionPath;

  @Option(
      names = "--solution-format",
      paramLabel = "FORMAT",
      description = "bits or ids (default: told from the content).")
  private @Nullable SolutionFormat format;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    GraphFile file = GraphFiles.read(graphPath, output::warn);
    BitSet set = SolutionFiles.read(solutionPath, file, format);
    long weight = file.graph().weightOf(set);
    Optional<Graph.Edge> conflict = file.graph().conflict(set);
    Report report = new Report().put("valid", conflict.isEmpty()).put("weight", weight);
    if (conflict.isEmpty()) {
      output.result(report.line("valid: weight %d, %d vertices", weight, set.cardinality()));
      return ExitCode.OK;
    }
    String u = file.idOf(conflict.get().u());
    String v = file.idOf(conflict.get().v());
    output.result(
        report
            .put("conflict", List.of(u, v))
            .line("not valid: vertices %s and %s are adjacent", u, v));
    return ExitCode.SOFTWARE;
  }
}
