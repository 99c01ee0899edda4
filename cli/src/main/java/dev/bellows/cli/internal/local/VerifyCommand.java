package dev.bellows.cli.internal.local;

import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.console.Report;
import dev.bellows.cli.internal.console.Weights;
import dev.bellows.cli.internal.flags.CliqueFlag;
import dev.bellows.cli.internal.flags.InputFlags;
import dev.bellows.cli.internal.flags.SeedFlag;
import dev.bellows.cli.internal.flags.SetKind;
import dev.bellows.cli.internal.flags.SolutionFlags;
import dev.bellows.core.io.GraphFile;
import dev.bellows.core.io.ReadOptions;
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
    description = "Check that a solution is an independent set, a cover or a clique, and weigh it.")
public final class VerifyCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "FILE", description = "The graph.")
  private Path graphPath;

  @Parameters(index = "1", paramLabel = "SOL", description = "The solution.")
  private Path solutionPath;

  @Mixin private SolutionFlags solutionFlags;

  @Mixin private CliqueFlag clique;
  @Mixin private InputFlags input;
  @Mixin private SeedFlag seed;
  @Mixin private Output output;

  @Override
  public Integer call() throws IOException {
    ReadOptions reading = input.options(seed.value());
    SetKind kind = clique.kind(solutionFlags, reading);
    GraphFile file = output.read(graphPath, reading);
    BitSet set = solutionFlags.read(solutionPath, file);
    BigDecimal weight = file.weightOf(set);
    Optional<SetKind.Fault> fault = kind.fault(set, file, reading);
    Report report =
        new Report()
            .put("valid", fault.isEmpty())
            .putAll(new ResultKeys().scale(file.scale()))
            .put("weight", weight)
            .putAll(
                new ResultKeys().coverWeight(kind == SetKind.COVER ? weight : null).readAs(file));
    if (fault.isEmpty()) {
      output.result(
          report.line(
              "valid: weight %s, %d vertices%s",
              weight, set.cardinality(), Weights.caveat(file.scale())));
      return ExitCode.OK;
    }
    report.put("conflict", List.of(fault.get().u(), fault.get().v()));
    fault.get().row().ifPresent(row -> report.put("row", row));
    output.result(report.line("not valid: %s", fault.get().words()));
    return ExitCode.SOFTWARE;
  }
}
