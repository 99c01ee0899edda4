package dev.bellows.cli.internal.soak;

import dev.bellows.cli.internal.Interruption;
import dev.bellows.cli.internal.Output;
import dev.bellows.cli.internal.Report;
import dev.bellows.cli.internal.SeedFlag;
import dev.bellows.messaging.internal.kafka.Bus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.utils.Utils;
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
  enum Part {
    KILLS,
    THROUGHPUT,
    LARGE,
    SNAPSHOTS
  }

  @Parameters(
      paramLabel = "PART",
      description = {
        "kills: 200 mixed graphs, while workers and the broker are killed.",
        "throughput: 1,000 small graphs, twice.",
        "large: a graph of 10 million edges.",
        "snapshots: what they cost the cycles.",
        "By default, all four."
      })
  private List<Part> parts = List.of(Part.values());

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
    for (Part part : parts) {
      passed &= !interrupted.getAsBoolean() && run(part, interrupted);
    }
    return passed ? ExitCode.OK : ExitCode.SOFTWARE;
  }

  private boolean run(Part part, BooleanSupplier interrupted)
      throws IOException, InterruptedException {
    String name = part.name().toLowerCase(Locale.ROOT);
    Path folder = Files.createTempDirectory("bellows-soak-");
    output.note("running " + name + " in " + folder);
    Report report = new Report().put("part", part);
    boolean passed = false;
    boolean keepLogs = false;
    try (Fleet fleet = new Fleet(folder);
        Bus bus = fleet.connect();
        ResultChecker checker = new ResultChecker(fleet, bus, limit, interrupted)) {
      passed = trial(part).run(checker, seed.value(), report);
      if (!passed) {
        report.line("%s: the target is missed", name);
      }
    } catch (IOException e) {
      keepLogs = !interrupted.getAsBoolean();
      String reason = String.valueOf(e.getMessage());
      report.put("error", reason).line("%s: %s", name, reason);
    } finally {
      Utils.delete((keepLogs ? folder.resolve("data") : folder).toFile());
    }
    output.result(report.put("passed", passed));
    return passed;
  }

  private static Trial trial(Part part) {
    return switch (part) {
      case KILLS -> new KillTrial();
      case THROUGHPUT -> new ThroughputTrial();
      case LARGE -> new LargeGraphTrial();
      case SNAPSHOTS -> new SnapshotTrial();
    };
  }
}
