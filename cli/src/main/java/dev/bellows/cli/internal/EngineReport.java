package dev.bellows.cli.internal;

import dev.bellows.core.internal.io.Display;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.solvers.EngineStatistics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Describes the work of a solver's engines. */
public final class EngineReport {
  private EngineReport() {}

  /** Adds the engines that a job's solution records. */
  public static void add(Report report, SolutionRecord solution) {
    add(
        report,
        solution.getEngines().stream()
            .map(
                count ->
                    new EngineStatistics(
                        count.getEngine(),
                        count.getNodes(),
                        Duration.ofNanos(count.getMicros() * 1_000)))
            .toList());
  }

  /** Adds the list of {@code --stats}, and its table unless no engine ran. */
  static void add(Report report, List<EngineStatistics> statistics) {
    if (!statistics.isEmpty()) {
      report.line("").line("%-34s %16s %8s", "engine", "nodes", "seconds");
    }
    List<Report> engines = new ArrayList<>();
    for (EngineStatistics engine : statistics) {
      engines.add(
          new Report()
              .put("engine", engine.engine())
              .put("nodes", engine.nodes())
              .put("seconds", engine.time()));
      report.line(
          "%-34s %16d %8.3f", engine.engine(), engine.nodes(), Display.seconds(engine.time()));
    }
    report.put("engines", engines);
  }
}
