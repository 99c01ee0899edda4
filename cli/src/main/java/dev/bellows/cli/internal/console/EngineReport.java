package dev.bellows.cli.internal.console;

import dev.bellows.core.internal.io.Display;
import dev.bellows.messaging.internal.job.ResultKeys;
import dev.bellows.schemas.SolutionRecord;
import dev.bellows.solvers.EngineStatistics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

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
  public static void add(Report report, List<EngineStatistics> statistics) {
    if (!statistics.isEmpty()) {
      report.line("").line("%-34s %16s %8s", "engine", "nodes", "seconds");
    }
    List<Map<String, Object>> engines = new ArrayList<>();
    for (EngineStatistics engine : statistics) {
      engines.add(ResultKeys.engine(engine.engine(), engine.nodes(), engine.time()));
      report.line(
          "%-34s %16d %8.3f", engine.engine(), engine.nodes(), Display.seconds(engine.time()));
    }
    report.putAll(new ResultKeys().engines(engines));
  }
}
