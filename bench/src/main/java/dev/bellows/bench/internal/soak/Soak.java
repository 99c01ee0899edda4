package dev.bellows.bench.internal.soak;

import dev.bellows.bench.internal.runner.Reporter;
import dev.bellows.messaging.internal.kafka.Bus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Locale;
import java.util.function.BooleanSupplier;
import org.apache.kafka.common.utils.Utils;

/** The parts of the soak. Each runs on a broker and workers of its own. */
public enum Soak {
  KILLS,
  THROUGHPUT,
  LARGE,
  SNAPSHOTS,
  DISPATCH,
  HISTORY,
  SPREAD;

  /** Reports the part's figures, and returns whether it has passed within {@code limit}. */
  public boolean run(long seed, Duration limit, Reporter reporter, BooleanSupplier interrupted)
      throws IOException, InterruptedException {
    String name = name().toLowerCase(Locale.ROOT);
    Path folder = Files.createTempDirectory("bellows-soak-");
    reporter.note("running " + name + " in " + folder);
    Trial.Figures figures = new Trial.Figures().put("part", name);
    boolean passed = false;
    boolean keepLogs = false;
    try (Fleet fleet = new Fleet(folder);
        Bus bus = fleet.connect();
        ResultChecker checker = new ResultChecker(fleet, bus, limit, interrupted)) {
      passed = trial().run(checker, seed, figures);
      if (!passed) {
        figures.line("%s; the target is missed", figures.text);
      }
    } catch (IOException e) {
      keepLogs = !interrupted.getAsBoolean();
      String reason = String.valueOf(e.getMessage());
      figures.put("error", reason).line("%s: %s", name, reason);
    } finally {
      Utils.delete((keepLogs ? folder.resolve("data") : folder).toFile());
    }
    reporter.result(figures.put("passed", passed).keys, figures.text);
    return passed;
  }

  private Trial trial() {
    return switch (this) {
      case KILLS -> new KillTrial();
      case THROUGHPUT -> new ThroughputTrial();
      case LARGE -> new LargeGraphTrial();
      case DISPATCH -> new DispatchTrial();
      case SPREAD -> new SpreadTrial();
      case HISTORY -> new HistoryTrial();
      case SNAPSHOTS -> new SnapshotTrial();
    };
  }
}
