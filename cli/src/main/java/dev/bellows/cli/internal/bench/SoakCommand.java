package dev.bellows.cli.internal.bench;

import dev.bellows.bench.internal.soak.Soak;
import dev.bellows.cli.internal.console.Interruption;
import dev.bellows.cli.internal.console.Output;
import dev.bellows.cli.internal.flags.SeedFlag;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code bellows soak}. */
@Command(
    name = "soak",
    description = "Test and measure the pipeline on a broker and workers of its own.")
public final class SoakCommand implements Callable<Integer> {

  @Parameters(
      paramLabel = "PART",
      description = {
        "kills: 200 mixed graphs, while workers and the broker are killed.",
        "throughput: 1,000 small graphs, twice.",
        "large: a graph of 10 million edges.",
        "snapshots: what they and the provisional sets cost the cycles.",
        "dispatch: batches on 4 reducers and 4 bridges, beside an ideal queue.",
        "history: clients and workers beside 1,000 ended jobs, and beside 100,000.",
        "spread: two proofs on one bridge, and on two.",
        "By default, all."
      })
  private List<Soak> parts = List.of(Soak.values());

  @Option(
      names = "--time-limit",
      paramLabel = "T",
      description = "After which a part fails (default: 10m).")
  private Duration limit = Duration.ofMinutes(10);

  @Mixin private SeedFlag seed;

  @Mixin private Output output;

  @Override
  public Integer call() throws IOException, InterruptedException {
    BooleanSupplier interrupted = Interruption.watch();
    boolean passed = true;
    for (Soak part : parts) {
      passed &=
          !interrupted.getAsBoolean()
              && part.run(seed.value(), limit, new ConsoleReporter(output), interrupted);
    }
    return passed ? ExitCode.OK : ExitCode.SOFTWARE;
  }
}
